namespace RailGrid.Server;

/// <summary>A folder of <c>examples/</c>, which the program carries with it.</summary>
/// <param name="Planner">The one that it is for; <see cref="Import"/> for a feed.</param>
internal sealed record Example(string Name, string Planner, string Title)
{
    public const string Import = "import";

    public static readonly Example[] All =
    [
        new("riverton", "day", "Riverton: a made-up city's whole day"),
        new("riverton-feed", Import, "Riverton as a feed with its ridership"),
        new("guangzhou-line3-north", "routes", "Guangzhou Line 3 northbound: lines for a peak hour"),
        new("guangzhou-line3", "routes", "Guangzhou Line 3 both ways, which takes minutes"),
        new("four-stations", "routes", "Four stations: the smallest"),
        new("first-trains", "first-train", "First trains on four crossing lines"),
        new("two-lines", "day", "A day on two lines, with no timetable yet"),
        new("shared-trunk", "day", "A day on three lines that share a trunk"),
        new("suburban", "day", "A suburban day, with through trains and a single track"),
        new("high-speed-week", "week", "A high-speed line's week"),
        new("two-loops", "energy", "Energy on two loops"),
        new("valleys", "clock-face", "A repeating hour on a regional railway"),
    ];

    public static Example? Named(string name) => Array.Find(All, example => example.Name == name);

    /// <summary>By name, each with a way to open it.</summary>
    public Dictionary<string, Func<Stream>> Files()
    {
        var assembly = typeof(Example).Assembly;
        var prefix = $"examples/{Name}/";
        return assembly
            .GetManifestResourceNames()
            .Where(name => name.Replace('\\', '/').StartsWith(prefix, StringComparison.Ordinal))
            .ToDictionary(
                name => name[prefix.Length..],
                Func<Stream> (name) => () => assembly.GetManifestResourceStream(name)!
            );
    }
}
