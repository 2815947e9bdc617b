namespace RailGrid.Planners;

/// <summary>One piece of work, and what to do with its result on the coordinator.</summary>
internal sealed record Unit(IStep Step, byte[] Input, Action<byte[]> Accept);

/// <summary>
/// Units that can run side by side. Their results are accepted in this order, whichever finishes first.
/// </summary>
internal sealed class Round(IEnumerable<Unit> units)
{
    public IReadOnlyList<Unit> Units { get; } = [.. units];

    /// <summary>On this machine's cores, with no farm, journal or way to stop.</summary>
    public void RunHere()
    {
        var results = Units
            .AsParallel()
            .AsOrdered()
            .Select(unit => unit.Step.Run(unit.Input, CancellationToken.None))
            .ToList();
        foreach (var (unit, result) in Units.Zip(results))
            unit.Accept(result);
    }

    /// <summary>
    /// Independent searches side by side: each round takes the next round of every strand that has one.
    /// </summary>
    public static IEnumerable<Round> Together(params IEnumerable<IEnumerable<Round>> strands)
    {
        var going = strands.Select(strand => strand.GetEnumerator()).ToList();
        while (true)
        {
            going = going.FindAll(strand => strand.MoveNext());
            if (going.Count == 0)
                yield break;
            yield return new Round(going.SelectMany(strand => strand.Current.Units));
        }
    }
}
