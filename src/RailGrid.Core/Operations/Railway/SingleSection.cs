namespace RailGrid.Core;

/// <summary>A section that trains of both directions share.</summary>
/// <param name="Hours">In which they do.</param>
/// <param name="Margin">The seconds from one train's leaving it until an opposite one may enter.</param>
/// <param name="Halts">Those of its two stations at which opposite trains cannot meet. A train that stands there still
/// holds the section.</param>
internal sealed record SingleSection(Section Between, TimeRange Hours, int Margin, int[] Halts, Location Where)
{
    /// <summary>The one of its tracks that is shared. Null for all.</summary>
    public string? TrackName { get; init; }

    public bool Covers(Track track) => track.Section.EitherWay() == Between && (TrackName ?? track.Name) == track.Name;

    public bool IsHalt(int station) => Array.IndexOf(Halts, station) >= 0;

    /// <summary>From when a train takes the section until an opposite one may.</summary>
    public TimeRange HeldBy(Passage train)
    {
        var from = IsHalt(train.Section.From) ? train.DrawsUp : train.Enters;
        var until = IsHalt(train.Section.To) ? train.DrawsOut : train.Leaves;
        return new TimeRange(from, until + MarginAt(train.Section.To));
    }

    /// <summary>Two trains that pass a halt at the same second have met there.</summary>
    public int MarginAt(int station) => IsHalt(station) ? Math.Max(1, Margin) : Margin;

    /// <summary>Whether a train holds it within its hours.</summary>
    public bool Concerns(Passage train) => HeldBy(train).To > Hours.From && HeldBy(train).From < Hours.To;

    /// <summary>The seconds by which a train cannot be moved, given an opposite one.</summary>
    public TimeRange Forbidden(Passage ours, Passage theirs) =>
        new(HeldBy(theirs).From - HeldBy(ours).To + 1, HeldBy(theirs).To - HeldBy(ours).From - 1);

    /// <summary>
    /// The seconds by which a train takes the section too soon after an opposite one. The checker and the searches all
    /// come here.
    /// </summary>
    /// <param name="freed">When the first has given it up, margin and all.</param>
    public int Shortfall(int freed, int taken) => freed > Hours.From && taken < Hours.To ? freed - taken : 0;
}
