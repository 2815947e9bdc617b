namespace RailGrid.Core;

/// <summary>
/// A platform stands empty for some seconds between one train's departure and the next one's arrival. Trains that
/// leave by the same section share a platform.
/// </summary>
internal sealed class PlatformHeadwayRule(int seconds) : IRule
{
    public string Name => "platform headway";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var pair in operation.Occupation.Successive())
        {
            var (first, second) = pair;
            var empty = second.DrawsUp - first.Enters;
            if (empty >= seconds)
                continue;

            var time = second.DrawsUp - second.DayStart;
            var when = empty < 0 ? $"{-empty} s before" : $"{empty} s after";
            var fault = $"{pair.NameOf(second)} draws up {when} {pair.NameOf(first)} leaves";
            yield return pair.Breaking(operation.Network, time, $"{fault}, and the platform needs {seconds} s");
        }
    }
}
