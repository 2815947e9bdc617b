using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Makes the timetable of some of a plan's proposals, or says which others those need.</summary>
/// <param name="proposals">By number.</param>
internal sealed class Ticking(DayProblem problem, WorkingTimetable plan, IReadOnlyDictionary<int, Proposal> proposals)
{
    private readonly ProposalTrials trials = new(problem, plan);

    /// <param name="where">What the user ticked them with.</param>
    public WorkingTimetable Take(IReadOnlyCollection<int> ticked, Location where)
    {
        if (ticked.Where(number => !proposals.ContainsKey(number)).ToList() is [var unknown, ..])
        {
            throw new InputException(
                where,
                $"the plan has no proposal {unknown}",
                $"Give numbers from its {ProposalSheets.Steps.File}"
            );
        }

        var trial = Try(ticked);
        if (trial.Broken is not [var violation, ..])
            return trial.Timetable;
        var needed = Needed(ticked, violation);
        var names = $"{(needed.Count == 1 ? "proposal" : "proposals")} {string.Join(", ", needed.Order())}";
        throw new InfeasibleException(
            where,
            $"without {names}, that breaks the {violation.Rule} rule: {violation.Description}",
            $"Take {names} too"
        );
    }

    private TriedDay Try(IEnumerable<int> numbers) =>
        trials.Try([.. numbers.Distinct().Select(number => proposals[number])], proposals.Values);

    /// <summary>Adds the likeliest until no rule is broken, and then drops each that was not needed.</summary>
    private List<int> Needed(IReadOnlyCollection<int> ticked, Violation first)
    {
        var needed = new List<int>();
        var violation = first;
        while (violation is not null && proposals.Keys.Except([.. ticked, .. needed]).ToList() is [_, ..] others)
        {
            var breaking = Proposal.Joining([
                .. (ticked.Count > 0 ? ticked : others).Select(number => proposals[number]),
            ]);
            var next = trials.LikeliestFor(violation, breaking, others.Select(number => proposals[number]));
            needed.Add(others.Find(number => proposals[number] == next));
            violation = Try([.. ticked, .. needed]).Broken.FirstOrDefault();
        }

        foreach (var number in needed.SkipLast(1).ToList())
        {
            if (Try(ticked.Concat(needed).Except([number])).Broken.Count == 0)
                needed.Remove(number);
        }

        return needed;
    }
}
