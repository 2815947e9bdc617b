namespace RailGrid.Core;

/// <summary>Where trainsets may spend the night, and how many may stand at each station at any time.</summary>
internal sealed class Stabling
{
    public static readonly TableShape Shape = new("stabling.csv", ["station", "trainsets"], []);
    private readonly OrderedDictionary<int, (int Room, Location Where)> places = [];
    private readonly int berths;
    private readonly Location berthsSetting;

    public Stabling(TableCursor row, Scenario scenario)
    {
        berths = scenario.Get(ScenarioSettings.TurnbackBerths);
        berthsSetting = scenario.Settings.Where(ScenarioSettings.TurnbackBerths);
        var station = row.Column("station");
        var trainsets = row.Column("trainsets");
        row.ForEachRow(() =>
        {
            var place = row.Station(station, scenario.Network);
            if (!places.TryAdd(place, (row.Whole(trainsets, least: 1), row.Where)))
            {
                throw row.Invalid(
                    station,
                    $"is already on line {places[place].Where.Line}",
                    "Keep one row a station, with its depot, sidings and platforms together"
                );
            }
        });
        if (places.Count == 0)
        {
            throw new InputException(
                new(Shape.File),
                "there are no stabling places",
                "Add one row a place, or remove the file"
            );
        }
    }

    public IEnumerable<int> Places => places.Keys;

    public bool IsPlace(int station) => places.ContainsKey(station);

    public int RoomAt(int station) => places.TryGetValue(station, out var place) ? place.Room : berths;

    /// <summary>Where the user would change a station's room.</summary>
    public Location Where(int station) => places.TryGetValue(station, out var place) ? place.Where : berthsSetting;
}
