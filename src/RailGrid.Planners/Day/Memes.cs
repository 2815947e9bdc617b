using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The settings of one step of local search, which evolve with the plan (§4.2.1): n1 to n4.</summary>
/// <param name="Narrow">Shortens a headway rather than lengthening it.</param>
/// <param name="Steps">1 or 2.</param>
/// <param name="Local">Moves one train rather than all that follow.</param>
internal readonly record struct Memes(int Course, bool Narrow, int Steps, bool Local)
{
    public static Memes Random(RandomStream random, int lines) =>
        new(random.Below(lines), random.Chance(0.5), random.Between(1, 2), random.Chance(0.5));

    /// <summary>Each setting from either, at random.</summary>
    public Memes MixedWith(Memes other, RandomStream random) =>
        new(
            random.Chance(0.5) ? Course : other.Course,
            random.Chance(0.5) ? Narrow : other.Narrow,
            random.Chance(0.5) ? Steps : other.Steps,
            random.Chance(0.5) ? Local : other.Local
        );
}
