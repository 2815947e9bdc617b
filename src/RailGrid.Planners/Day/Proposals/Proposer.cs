using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Tells a plan as steps, the best first. One that cannot be run alone is joined to what it needs.</summary>
internal sealed class Proposer(DayProblem problem, WorkingTimetable plan)
{
    private readonly Scenario scenario = problem.Scenario;
    private readonly ProposalTrials trials = new(problem, plan);

    public Sheet[] Sheets()
    {
        var baseline = scenario.Baseline().Trips;
        var groups = new ChangeGrouper(scenario, baseline, plan.Trips).Groups();
        var start = groups.Count == 0 ? null : trials.Try([], groups);
        List<Priced> steps = start is null ? [] : Settle(groups, start, new ProposalWords(scenario, baseline));

        // A passenger minute is worth as much as makes the two objectives weigh alike.
        var weight = start?.Judged.Cost / Math.Max(1, start?.Judged.PassengerMinutes ?? 0);
        var ranked = steps
            .OrderBy(step => step.Cost + weight * step.Minutes)
            .Select((step, index) => (Number: index + 1, Step: step))
            .ToList();
        var rows = ranked.Select(
            object?[] (own) =>
                [
                    own.Number,
                    own.Step.Text,
                    own.Step.Proposal.Trips,
                    new Figure(own.Step.Cost),
                    new Figure(own.Step.Minutes),
                ]
        );
        var trips =
            from own in ranked
            from change in new[]
            {
                (Word: ProposalSheets.Withdraw, Trips: own.Step.Proposal.Withdrawn),
                (Word: ProposalSheets.Add, Trips: own.Step.Proposal.Added),
            }
            from trip in change.Trips
            select new object?[] { own.Number, change.Word, trip.Name };
        return
        [
            new(ProposalSheets.Steps.File, ProposalSheets.Steps.Header, rows),
            new(ProposalSheets.Trips.File, ProposalSheets.Trips.Header, trips),
        ];
    }

    /// <summary>A step need not mend what the baseline breaks by itself, but may break it no more often.</summary>
    private static Violation? FirstNew(TriedDay trial, TriedDay start)
    {
        var known = start.Broken.CountBy(violation => violation.Rule).ToDictionary();
        var worse = trial
            .Broken.GroupBy(violation => violation.Rule)
            .FirstOrDefault(rule => rule.Count() > known.GetValueOrDefault(rule.Key));
        return worse?.MinBy(violation => start.Broken.Exists(old => old.Description == violation.Description));
    }

    private List<Priced> Settle(List<Proposal> groups, TriedDay start, ProposalWords words)
    {
        var settled = new Dictionary<Proposal, Priced>();
        while (groups.Find(group => !settled.ContainsKey(group)) is { } next)
        {
            var trial = trials.Try([next], groups);
            if (groups.Count > 1 && FirstNew(trial, start) is { } violation)
            {
                ChangeGrouper.Join(groups, next, trials.LikeliestFor(violation, next, groups.Except([next])));
                continue;
            }

            var cost = trial.Judged.Cost - start.Judged.Cost;
            var minutes = trial.Judged.PassengerMinutes - start.Judged.PassengerMinutes;
            settled[next] = new Priced(next, words.Of(next, start.Judged, trial.Judged), cost, minutes);
        }

        return groups.ConvertAll(group => settled[group]);
    }

    private sealed record Priced(Proposal Proposal, string Text, double Cost, double Minutes);
}
