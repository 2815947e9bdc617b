using RailGrid.Core;
using RailGrid.Planners.Crews;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A day that may be written.</summary>
/// <param name="Genes">Null for a timetable that was not searched.</param>
/// <param name="Name">Of one in <see cref="Scenario.Named"/>. With neither, it is today's own.</param>
internal sealed record Candidate(Packed<int>? Genes, string? Name = null)
{
    internal bool IsToday => Genes is null && Name is null;

    public static Candidate Called(string name) => new(Genes: null, name);

    public static readonly Candidate Today = new(Genes: null);

    public static Candidate Of(int[] genes) => new(Packed.Of(genes));
}

/// <param name="Mending">How to price the day if it still has faults. Null if it is to be taken as it is.</param>
/// <param name="IsSpare">The front can do without it, so its mending is given up sooner.</param>
internal sealed record FinishOrder(Candidate Candidate, PricedDay? Mending, bool IsSpare = false);

/// <summary>A candidate with its circulation, as the judge and the checker found it.</summary>
/// <param name="Row">Its figures, but for those against today's.</param>
/// <param name="Broken">The first rule that it breaks. Null if it can be run.</param>
/// <param name="Changes">Null without a timetable of today's.</param>
internal sealed record FinishedDay(
    Candidate Candidate,
    Trip[] EmptyRuns,
    DayRow Row,
    Violation? Broken,
    Description? Changes
)
{
    /// <summary>Once it has been sampled, which a search for delays does for every plan.</summary>
    public Expectation? Expected { get; init; }

    /// <summary>Only the recommended plan has them, as for the next.</summary>
    public Description? Winners { get; init; }

    public StrainedMinutes[]? Strained { get; init; }

    /// <summary>Its drivers' duties, if the scenario has rules for them.</summary>
    public Roster? Roster { get; init; }

    /// <summary>Rounded, so that true ties are ties.</summary>
    public Fitness Objectives(bool withDelays) => Row.Objectives(withDelays ? Expected : null);
}
