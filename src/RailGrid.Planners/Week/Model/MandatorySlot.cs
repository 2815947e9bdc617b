using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>A train that fills a slot if it leaves at <paramref name="Step"/>.</summary>
internal readonly record struct SlotCandidate(int Train, TrainPath Path, int Step)
{
    public bool FillsIn(int[] times) => Path.Departure(times) == Step;
}

/// <summary>A time at which one line and direction must send a mandatory train, on every day.</summary>
internal sealed record MandatorySlot(SlotCandidate[] Candidates)
{
    /// <summary>The days on which no train fills it.</summary>
    public Days OpenDays(int[] times)
    {
        var open = Days.All;
        foreach (var candidate in Candidates)
        {
            if (candidate.FillsIn(times))
                open &= ~candidate.Path.Train.Days;
        }
        return open;
    }

    /// <summary>When a train must leave to fill it. Null if the train cannot.</summary>
    public int? StepFor(int train)
    {
        foreach (var candidate in Candidates)
        {
            if (candidate.Train == train)
                return candidate.Step;
        }
        return null;
    }
}
