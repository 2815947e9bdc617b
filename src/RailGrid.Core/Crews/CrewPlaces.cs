namespace RailGrid.Core;

/// <summary>The stations that <c>[crews]</c> names. A list that is null allows all.</summary>
internal sealed class CrewPlaces
{
    private readonly Network network;
    private readonly Settings settings;

    public CrewPlaces(Network network, Settings settings)
    {
        this.network = network;
        this.settings = settings;
        Relief = Find(CrewSettings.ReliefPlaces, settings.Get(CrewSettings.ReliefPlaces));
        Breaks = Find(CrewSettings.BreakPlaces, settings.Get(CrewSettings.BreakPlaces));
        var bases = settings.Get(CrewSettings.Bases)?.Select(entry => entry.Split(": ", 2)[^1]);
        Bases = bases
            ?.Select(own =>
                Find(CrewSettings.Bases, own.Split(CrewSettings.BetweenPlaces, StringSplitOptions.RemoveEmptyEntries))!
            )
            .ToArray();
    }

    public HashSet<int>? Relief { get; }

    public HashSet<int>? Breaks { get; }

    public HashSet<int>[]? Bases { get; }

    /// <summary>Where there are no stations but the places of the pieces: the names that are none of those.</summary>
    public SortedSet<string> Unused { get; } = new(StringComparer.Ordinal);

    public bool IsRelief(int station) => Relief?.Contains(station) != false;

    public bool IsForBreaks(int station) => Breaks?.Contains(station) != false;

    private HashSet<int>? Find(Setting setting, string[]? names) =>
        names?.Select(name => Find(setting, name.Trim())).OfType<int>().ToHashSet();

    private int? Find(Setting setting, string name)
    {
        if (network.TryFindStation(name, out var station))
            return station;
        if (network.Stations.Index().Where(own => own.Item.Name == name).ToList() is [var only])
            return only.Index;
        if (network.Patterns.Length > 0)
        {
            throw new InputException(
                settings.Where(setting),
                $"{setting.Named} has '{name}', which is not in stations.csv",
                Spelling.Suggest(name, network.Stations.Select(known => known.Id))
            );
        }
        Unused.Add(name);
        return null;
    }
}
