namespace RailGrid.Core;

/// <summary>
/// Each trip is worked by one trainset, which is at its first station and has had time to turn. A through train keeps
/// its trainset, and need not turn.
/// </summary>
/// <param name="turnaroundAfter">The seconds that a run's trainset needs before its next.</param>
internal sealed class DutyRule(Func<Trip, int> turnaroundAfter) : IRule
{
    public DutyRule(int turnaround)
        : this(_ => turnaround) { }

    public string Name => "duty";

    public IEnumerable<Violation> Check(Operation operation)
    {
        if (operation.Circulation is not { } circulation)
            yield break;

        var timesWorked = circulation.Duties.SelectMany(duty => duty).CountBy(trip => trip.Name).ToDictionary();
        foreach (var trip in operation.Trips)
        {
            var trainsets = timesWorked.GetValueOrDefault(trip.Name);
            if (trainsets != 1)
                yield return new Violation($"{trip.Name} is worked by {trainsets} trainsets", trip.Name);
        }

        var turns = circulation.Duties.SelectMany(duty => duty.Zip(duty.Skip(1))).ToList();
        var trains = operation.Network.Through.Join(operation.Trips).Where(train => train.Legs is not null);
        var through = trains
            .SelectMany(train => train.Legs!.Zip(train.Legs!.Skip(1), (one, next) => (One: one.Name, Next: next.Name)))
            .ToHashSet();
        foreach (var (one, next) in through.Except(turns.Select(turn => (turn.First.Name, turn.Second.Name))))
            yield return new Violation($"{one} goes on as {next}, but its trainset does not", one, next);

        foreach (var (earlier, later) in turns.Where(turn => !through.Contains((turn.First.Name, turn.Second.Name))))
        {
            if (WhyNot(operation.Network, earlier.Destination, later.Origin, turnaroundAfter(earlier)) is { } reason)
            {
                yield return new Violation(
                    $"{later.Name} cannot follow {earlier.Name}: {reason}",
                    earlier.Name,
                    later.Name
                )
                {
                    Time = later.Origin.Departure,
                };
            }
        }
    }

    private static string? WhyNot(Network network, Call end, Call start, int turnaround)
    {
        if (end.Station != start.Station)
        {
            return $"its trainset is at {network.Stations[end.Station].Name}, "
                + $"not {network.Stations[start.Station].Name}";
        }
        var seconds = start.Departure - end.Arrival;
        return seconds < turnaround ? $"its trainset has {seconds} s to turn, and needs {turnaround} s" : null;
    }
}
