namespace RailGrid.Planners.Weekly;

/// <summary>
/// The steps that other trains deny one leg, one bit a step, so that 64 are marked or skipped at once.
/// </summary>
/// <remarks>A shift of a word counts modulo 64, so shifting by a step finds its place within its word.</remarks>
internal readonly struct BlockedSteps(int width)
{
    public const int StepsAWord = 64;

    private readonly ulong[] words = new ulong[width / StepsAWord + 1];

    public static int WordOf(int step) => step >> 6;

    /// <summary>A bit for each free step of a word.</summary>
    public ulong FreeIn(int word) => ~words[word];

    /// <summary>1 or 0, for loops that count without branching.</summary>
    public int OneIfFree(int step) => (int)(FreeIn(WordOf(step)) >> step) & 1;

    /// <summary>Marks some steps afresh. What it then says of any others means nothing.</summary>
    /// <param name="zero">The timetable's step from which these count.</param>
    public void Mark(Obstacle[] obstacles, int[] times, int zero, StepRange steps)
    {
        var bits = words;
        for (var word = WordOf(steps.First); word <= WordOf(steps.Last); word++)
            bits[word] = 0;

        foreach (ref readonly var obstacle in obstacles.AsSpan())
        {
            var first = obstacle.First(times) - zero;
            var last = obstacle.Last(times) - zero;

            // Too late, too early or empty: the | of the three differences is negative if any is, in one branch.
            if (((steps.Last - first) | (last - steps.First) | (last - first)) < 0)
                continue;
            first = Math.Max(first, steps.First);
            last = Math.Min(last, steps.Last);

            var fromFirst = ulong.MaxValue << first;
            for (var word = WordOf(first); word < WordOf(last); word++)
            {
                bits[word] |= fromFirst;
                fromFirst = ulong.MaxValue;
            }
            var upToLast = ulong.MaxValue >> (StepsAWord - 1 - last);
            bits[WordOf(last)] |= fromFirst & upToLast;
        }
    }
}
