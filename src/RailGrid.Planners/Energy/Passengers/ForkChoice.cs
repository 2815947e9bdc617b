namespace RailGrid.Planners.Energy;

/// <summary>
/// The splitting rates of a fork for one train or one span of time. Each is the share that passes over one platform for
/// a later one, so the platforms' shares add up to 1 by themselves, and rates of 0 are the quickest way.
/// </summary>
/// <param name="First">The place in a plan of the first rate.</param>
internal readonly record struct ForkChoice(Fork Fork, int First)
{
    /// <summary>In place of <see cref="First"/> before the period, when everyone takes the quickest way.</summary>
    public const int Undecided = -1;

    public bool IsDecided => First != Undecided;

    /// <summary>β of one of the fork's platforms.</summary>
    public T Share<T>(T[] plan, int destination, int option)
        where T : struct, IReal<T>
    {
        if (!IsDecided)
            return option == 0 ? 1.0 : 0.0;
        var rates = First + Fork.Offsets[destination];
        var isLast = option + 1 == Fork.To[destination].Length;
        var share = isLast ? 1.0 : 1 - plan[rates + option] / Splits.Whole;
        for (var passed = 0; passed < option; passed++)
            share *= plan[rates + passed] / Splits.Whole;
        return share;
    }
}
