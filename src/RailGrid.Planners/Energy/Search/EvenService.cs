namespace RailGrid.Planners.Energy;

/// <summary>How one line runs in one direction, or a change to that.</summary>
/// <param name="Pace">In per cent of the way from each run's shortest time to its longest.</param>
internal readonly record struct LineTiming(int FirstDeparture, int Headway, int Pace);

/// <summary>One point of the <see cref="FixedHeadway"/> search.</summary>
/// <param name="Rates">In per cent, for each of the window's forks.</param>
internal sealed record EvenService(LineTiming[] Lines, int[] Rates)
{
    public const int PerCent = 100;

    public EvenService WithLineChanged(int line, LineTiming by)
    {
        LineTiming[] lines = [.. Lines];
        lines[line] = new LineTiming(
            Lines[line].FirstDeparture + by.FirstDeparture,
            Lines[line].Headway + by.Headway,
            Math.Clamp(Lines[line].Pace + by.Pace, 0, PerCent)
        );
        return this with { Lines = lines };
    }

    public EvenService WithRateChanged(int fork, int by)
    {
        int[] rates = [.. Rates];
        rates[fork] = Math.Clamp(Rates[fork] + by, 0, PerCent);
        return this with { Rates = rates };
    }

    public bool IsSameAs(EvenService other) => Lines.SequenceEqual(other.Lines) && Rates.SequenceEqual(other.Rates);
}
