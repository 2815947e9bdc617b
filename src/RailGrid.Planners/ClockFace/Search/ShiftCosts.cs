using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;

namespace RailGrid.Planners.ClockFace;

/// <summary>
/// The arithmetic on rows that hold a cost for every shift of a period. Rows are padded to whole vectors.
/// </summary>
internal sealed class ShiftCosts
{
    private const int Lanes = 16;

    private readonly int period;

    // An activity's slack for each shift, from any slack on: as its end moves, and as its start does.
    private readonly float[] rising;
    private readonly float[] falling;

    // Each holds a row twice, so that it can be read from any shift on.
    private float[] least;
    private float[] spare;

    public ShiftCosts(int period)
    {
        this.period = period;
        Length = (period + Lanes - 1) / Lanes * Lanes;
        rising = [.. Enumerable.Range(0, 2 * Length).Select(shift => (float)(shift % period))];
        falling = Array.ConvertAll(rising, slack => (period - slack) % period);
        least = new float[2 * Length];
        spare = new float[2 * Length];
    }

    public int Length { get; }

    /// <summary>Passes over a row.</summary>
    public long Passes { get; private set; }

    /// <summary>Adds what an activity to a group that stays costs.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Add(float[] row, in Tie tie, int slack, float faultPrice)
    {
        ref var costs = ref row[0];
        ref var slacks = ref tie.Sign > 0 ? ref rising[slack] : ref falling[period - slack];
        var linear = Vector512.Create(tie.Linear);
        var square = Vector512.Create(tie.Square);
        var span = Vector512.Create((float)tie.Span);
        var fault = Vector512.Create(faultPrice);
        for (nuint at = 0; at < (nuint)row.Length; at += Lanes)
        {
            var shifted = Vector512.LoadUnsafe(ref slacks, at);
            var cost = (linear + square * shifted) * shifted + (Vector512.GreaterThan(shifted, span) & fault);
            (Vector512.LoadUnsafe(ref costs, at) + cost).StoreUnsafe(ref costs, at);
        }
        Passes++;
    }

    /// <summary>
    /// Adds, for each shift, the least that the stage before can cost. The window of its shifts is doubled until it is
    /// wide enough, so a dwell that may last a whole period takes only a few passes.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void AddLeast(float[] row, float[] before, Coupling coupling)
    {
        before.CopyTo(least, 0);
        Repeat(least);
        var width = coupling.Most - coupling.Least + 1;
        for (var covered = 1; covered < width; covered += Math.Min(covered, width - covered))
        {
            var further = Math.Min(covered, width - covered);
            var price = Vector512.Create(coupling.Slope * further);
            ref var near = ref least[0];
            ref var far = ref least[period - further];
            ref var both = ref spare[0];
            for (nuint at = 0; at < (nuint)Length; at += Lanes)
            {
                var beyond = Vector512.LoadUnsafe(ref far, at) + price;
                Vector512.MinNative(Vector512.LoadUnsafe(ref near, at), beyond).StoreUnsafe(ref both, at);
            }
            Repeat(spare);
            (least, spare) = (spare, least);
            Passes++;
        }

        ref var costs = ref row[0];
        ref var found = ref least[-coupling.Least];
        var first = Vector512.Create(coupling.Slope * coupling.Least);
        for (nuint at = 0; at < (nuint)Length; at += Lanes)
        {
            (Vector512.LoadUnsafe(ref costs, at) + Vector512.LoadUnsafe(ref found, at) + first).StoreUnsafe(
                ref costs,
                at
            );
        }

        Passes += 2;
    }

    private void Repeat(float[] row) => row.AsSpan(0, period).CopyTo(row.AsSpan(period));
}

/// <summary>How much further than the stage before a stage may shift, and what each step of that costs.</summary>
internal readonly record struct Coupling(int Least, int Most, float Slope)
{
    /// <summary>With an activity between the two, which is not to wrap round the period.</summary>
    public Coupling With(in Tie tie, int slack)
    {
        var room = Math.Max(0, tie.Span - slack);
        return tie.Sign > 0
            ? new(Math.Max(Least, -slack), Math.Min(Most, room), Slope + tie.Linear)
            : new(Math.Max(Least, -room), Math.Min(Most, slack), Slope - tie.Linear);
    }
}
