using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// <c>translations.txt</c>, without the rows of what has gone, and with a copy for each text that a new row has taken.
/// Those that go by <c>field_value</c> need neither.
/// </summary>
internal sealed class Translations
{
    private const string Record = "record_id";
    private const string Part = "record_sub_id";
    private readonly EditedTable table;
    private readonly ILookup<(string Table, string Record), FeedRow> known;
    private readonly HashSet<(string Table, string Record)> gone = [];

    public Translations(FeedFiles feed)
    {
        table = new EditedTable(feed, "translations.txt");
        known = table.Where(Record, id => id != "").ToLookup(row => (row.Cell("table_name"), row.Cell(Record)));
    }

    public void Drop(string tableName, IEnumerable<string> records) =>
        gone.UnionWith(records.Select(record => (tableName, record)).Where(known.Contains));

    /// <param name="stopsNamed">The ids of the feed's stops with some name.</param>
    public void Follow(Lineage trip, Func<string, IEnumerable<string>> stopsNamed)
    {
        var id = trip.Row.Cell("trip_id");
        var ofModels = trip.Models.SelectMany(model => Shared("trips", "trip_id", trip.Row, model));

        // A train that ends where none of the feed's does is signed with the station's name.
        var ofStation =
            from stop in known.Count == 0 ? [] : stopsNamed(trip.Row.Cell("trip_headsign"))
            from row in known[("stops", stop)]
            where row.Cell("field_name") == "stop_name"
            select new FeedRow(row) { ["table_name"] = "trips", ["field_name"] = "trip_headsign" };
        Add(ofModels.Concat(ofStation).DistinctBy(row => (row.Cell("field_name"), row.Cell("language"))), id);

        foreach (var (call, model) in trip.Calls)
        {
            var sequence = CountCells.Roughly(model.Cell("stop_sequence"));
            var own = Shared("stop_times", "trip_id", call, model)
                .Where(row => CountCells.Roughly(row.Cell(Part)) == sequence);
            Add(own.Select(row => new FeedRow(row) { [Part] = call.Cell("stop_sequence") }), id);
        }
    }

    public void FollowCredit(FeedRow credit, FeedRow model) =>
        Add(Shared("attributions", "attribution_id", credit, model), credit.Cell("attribution_id"));

    /// <summary>Null if the file stays as it is.</summary>
    public Sheet? ToSheet() =>
        gone.Count + table.Added.Count == 0
            ? null
            : table.ToSheet(["table_name", Record], cells => !gone.Contains((cells[0], cells[1])));

    /// <summary>The translations of a model's texts that a new row has too.</summary>
    private IEnumerable<FeedRow> Shared(string tableName, string key, FeedRow row, FeedRow model) =>
        from translation in known[(tableName, model.Cell(key))]
        let column = translation.Cell("field_name")
        where row.Cell(column) != "" && row.Cell(column) == model.Cell(column)
        select translation;

    private void Add(IEnumerable<FeedRow> translations, string record) =>
        table.Added.AddRange(translations.Select(row => new FeedRow(row) { [Record] = record }));
}
