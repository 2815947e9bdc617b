namespace RailGrid.Core;

/// <summary>One of the tracks of a section. Trains meet only on the same one.</summary>
/// <param name="Name">Blank for the usual one.</param>
internal readonly record struct Track(Section Section, string Name);

/// <summary>
/// One train on one section, whether or not it stops at either end. Times are on the clock of its
/// <see cref="Occupation"/>.
/// </summary>
/// <param name="DrawsUp">When it came to the station at which it enters.</param>
internal readonly record struct Passage(Trip Trip, Track Track, int DrawsUp, int Enters, int Leaves)
{
    public Section Section => Track.Section;

    /// <summary>The track by which the train came to the station at which it enters. Null if it starts there.</summary>
    public Track? CameBy { get; init; }

    /// <summary>When it leaves the station at the far end, or arrives there for good.</summary>
    public int DrawsOut { get; init; } = Leaves;

    /// <summary>The service day that it belongs to. None if every day is the same.</summary>
    public Days Day { get; init; }

    /// <summary>When that service day begins.</summary>
    public int DayStart { get; init; }

    /// <summary>When it enters, as the timetable writes it.</summary>
    public int TimetabledEntry => Enters - DayStart;

    public Passage Later(int seconds) =>
        this with
        {
            DrawsUp = DrawsUp + seconds,
            Enters = Enters + seconds,
            Leaves = Leaves + seconds,
            DrawsOut = DrawsOut + seconds,
            DayStart = DayStart + seconds,
        };
}

/// <summary>
/// Two trains on one track. <paramref name="First"/> enters it no later than <paramref name="Second"/>.
/// </summary>
internal readonly record struct Encounter(Passage First, Passage Second)
{
    public int EntryGap => Second.Enters - First.Enters;

    /// <summary>Negative if they have swapped places.</summary>
    public int ExitGap => Second.Leaves - First.Leaves;

    /// <summary>They belong to different service days.</summary>
    public bool IsOvernight => First.DayStart != Second.DayStart;

    /// <summary>A violation by these two, placed on their section at a time of the timetable.</summary>
    public Violation Breaking(Network network, int time, string fault) =>
        new($"{network.Describe(First.Section)} at {Clock.Format(time)}: {fault}", First.Trip.Name, Second.Trip.Name)
        {
            Section = First.Section,
            Time = time,
        };

    /// <summary>The name of one of the two, with its day where that differs from the other's.</summary>
    public string NameOf(Passage train)
    {
        if (!IsOvernight)
            return train.Trip.Name;
        if (train.Day != Days.None)
            return $"{train.Trip.Name} ({train.Day} {Clock.Format(train.TimetabledEntry)})";
        var isLater = train.DayStart > Math.Min(First.DayStart, Second.DayStart);
        return isLater ? $"the next day's {train.Trip.Name}" : train.Trip.Name;
    }
}
