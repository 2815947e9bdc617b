using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What the readers of the several kinds of ridership file share.</summary>
internal sealed class RidershipContext
{
    private readonly List<Phrase> notes;
    private readonly HashSet<Phrase> warned = [];

    /// <param name="notes">Takes what was assumed.</param>
    public RidershipContext(RidershipRequest request, ReadOptions options, StationMatcher stations, List<Phrase> notes)
    {
        this.notes = notes;
        Request = request;
        Options = options;
        Stations = stations;
        Glossary = new Glossary(request);
        Occasions = new Occasions(Glossary);
        Counts = new CountCells(request);
    }

    public RidershipRequest Request { get; }

    public ReadOptions Options { get; }

    public StationMatcher Stations { get; }

    public Glossary Glossary { get; }

    public Occasions Occasions { get; }

    public CountCells Counts { get; }

    /// <summary>When passengers travel whose rows have no time.</summary>
    public required TimeRange Hours { get; init; }

    /// <summary>Earlier times belong to the day before.</summary>
    public required int DayStarts { get; init; }

    public required Lazy<TimeZoneInfo> Zone { get; init; }

    /// <summary>Several parts of one kind would each say the same.</summary>
    public void Note(Phrase note)
    {
        if (!notes.Contains(note))
            notes.Add(note);
    }

    public void Warn(Phrase warning)
    {
        if (warned.Add(warning))
            Options.Warn(warning);
    }

    /// <summary>A label that sums others, and is not also the name of a station.</summary>
    public bool IsTotal(string label) =>
        (ValueWords.IsTotal(label) || Names.Key(label) is "entries" or "exits" or "boardings" or "alightings")
        && !Stations.Knows(label);

    /// <summary>When the passengers of a row without a time travel.</summary>
    public Travelled Untimed(DateOnly? date, Days days) => new(date, days, Hours.From, Hours.To, IsServiceDay: true);

    public void NoteUntimed() =>
        Note(
            $"The file has no times, so its passengers enter evenly "
                + $"from {Clock.Short(Hours.From)} to {Clock.Short(Hours.To)}. "
                + $"{RidershipOption.Hours.Named} changes this."
        );
}
