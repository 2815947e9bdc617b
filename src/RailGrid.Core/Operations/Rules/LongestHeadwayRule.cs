namespace RailGrid.Core;

/// <summary>Within a service day, no track waits longer for its next train than a limit, if one is set.</summary>
internal sealed class LongestHeadwayRule(int? seconds) : IRule
{
    public string Name => "longest headway";

    public IEnumerable<Violation> Check(Operation operation)
    {
        if (seconds is null)
            yield break;
        foreach (var pair in operation.Occupation.Successive())
        {
            if (pair.EntryGap <= seconds || pair.IsOvernight)
                continue;

            var (first, second) = pair;
            var fault = $"{second.Trip.Name} leaves {pair.EntryGap} s after {first.Trip.Name}";
            yield return pair.Breaking(
                operation.Network,
                second.TimetabledEntry,
                $"{fault}, and the most is {seconds} s"
            );
        }
    }
}
