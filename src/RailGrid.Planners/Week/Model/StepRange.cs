namespace RailGrid.Planners.Weekly;

/// <summary>Steps of the grid since the start of the day's first period, both ends included.</summary>
internal readonly record struct StepRange(int First, int Last)
{
    public static StepRange Only(int step) => new(step, step);

    public static StepRange Around(int step, int reach) => new(step - reach, step + reach);

    public int Count() => Last - First + 1;

    public bool IsEmpty() => Last < First;

    public bool Holds(int step) => First <= step && step <= Last;

    /// <summary>The steps that the two have in common.</summary>
    public StepRange Within(StepRange other) => new(Math.Max(First, other.First), Math.Min(Last, other.Last));
}
