using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// A trainset does not go back and forth between two trips. <see cref="DutyRule"/> is excused where the second left
/// before the period, yet a stated delay can leave the first still running.
/// </summary>
internal sealed class OneTripAtATimeRule(Railway railway, int[] plan, int turnaround) : IRule
{
    public string Name => "one trip at a time";

    public IEnumerable<Violation> Check(Operation operation)
    {
        foreach (var trainset in railway.Runs.GroupBy(run => railway.WorkingOf(run).Trainset))
        {
            var asListed = trainset.Zip(trainset.Skip(1)).ToHashSet();
            var asRun = trainset.OrderBy(run => plan[run.Departure]).ThenBy(run => plan[run.Arrival]).ToList();
            foreach (var (earlier, later) in asRun.Zip(asRun.Skip(1)))
            {
                var isOutOfTurn = later.Working != earlier.Working && !asListed.Contains((earlier, later));
                if (later.IsPlanned && isOutOfTurn && plan[later.Departure] - plan[earlier.Arrival] < turnaround)
                    yield return Explain(earlier, later);
            }
        }
    }

    private Violation Explain(SectionRun earlier, SectionRun later)
    {
        var description = $"{railway.Describe(later)} needs the trainset of {railway.Describe(earlier)}";
        string[] trips = [railway.WorkingOf(earlier).Scheduled.Name, railway.WorkingOf(later).Scheduled.Name];
        return new Violation(description, trips) { Time = plan[later.Departure] };
    }
}
