namespace RailGrid.Core;

/// <summary>
/// One point of a front: its row of <c>front.csv</c>, its timetable, and the other files of its folder.
/// </summary>
internal sealed class Plan
{
    private readonly Lazy<(IReadOnlyList<Trip> Timetable, IReadOnlyList<Sheet> Sheets)> contents;

    public Plan(Figures figures, IReadOnlyList<Trip> timetable, IReadOnlyList<Sheet> sheets)
    {
        Figures = figures;
        contents = new((timetable, sheets));
    }

    /// <summary>A plan too large to keep. It is made from its order when it is wanted, on whichever silo.</summary>
    public Plan(Figures figures, byte[] order, Func<byte[], Plan> layOut)
    {
        Figures = figures;
        Order = order;
        contents = new(() =>
        {
            var whole = layOut(order);
            return (whole.Timetable, whole.Sheets);
        });
    }

    public Figures Figures { get; }

    /// <summary>Null for a plan that has its timetable and files at hand.</summary>
    public byte[]? Order { get; }

    public IReadOnlyList<Trip> Timetable => contents.Value.Timetable;

    public IReadOnlyList<Sheet> Sheets => contents.Value.Sheets;

    /// <summary>What is said of this plan alone, whether or not it is the recommended one.</summary>
    public string[] Notes { get; private init; } = [];

    public Plan With(params IEnumerable<Sheet> more) => new(Figures, Timetable, [.. Sheets, .. more]) { Notes = Notes };

    public Plan With(WinnersAndLosers winners) => With(winners.Sheets()).Saying(winners.Describe().Sentences);

    public Plan With(ServiceChanges changes) =>
        With(new ChangesAsData(changes).Sheets()).Saying(new ChangesInWords(changes).Sentences());

    public Plan Saying(IEnumerable<string> sentences) =>
        new(Figures, Timetable, Sheets) { Notes = [.. Notes, .. sentences] };
}
