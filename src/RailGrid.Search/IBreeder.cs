namespace RailGrid.Search;

/// <summary>
/// All that an <see cref="Island"/> needs to know of a problem. Used by one thread at a time; its answers must depend
/// only on its arguments.
/// </summary>
internal interface IBreeder
{
    /// <summary>How many kinds of crossover and of mutation there are.</summary>
    (int Crossovers, int Mutations) Operators { get; }

    Fitness Evaluate(int[] genes);

    /// <summary>An island's first individuals. It takes as many as it needs.</summary>
    IEnumerable<int[]> Seeds(Island island);

    int[] Cross(int kind, int[] mother, int[] father, RandomStream random);

    int[] Mutate(int kind, int[] genes, RandomStream random);

    /// <summary>
    /// Local search, once a generation. It scores through the island, and hands what it likes to
    /// <see cref="Island.Adopt"/>.
    /// </summary>
    void Improve(Island island) { }
}
