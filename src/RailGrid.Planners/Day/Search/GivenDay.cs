using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>No search at all: the timetable of <c>day.given</c> is finished like any plan.</summary>
internal sealed class GivenDay(DayProblem problem) : DaySearch(problem)
{
    public override SearchStatus Status => new("judging plans", Done: 1, Evaluations: 1, Plans: 1);

    public override IEnumerable<Round> Rounds() => [];

    protected override IEnumerable<Round> ClosingRounds(bool complete) =>
        Finishing.Rounds([], most: 1, mendingOf: null, complete).Prepend(new Round(Today.Units()));

    protected override Solution Finished(bool complete) => Finishing.Solution(exact: false) with { Method = "given" };
}
