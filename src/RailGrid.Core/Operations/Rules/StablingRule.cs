namespace RailGrid.Core;

/// <summary>
/// Trainsets spend the night at stabling places, each place ends the day with the sets that it began with, and no
/// station ever holds more than it has room for.
/// </summary>
internal sealed class StablingRule(Stabling stabling, Fleets fleets) : IRule
{
    public const string RuleName = "stabling";

    public string Name => RuleName;

    public IEnumerable<Violation> Check(Operation operation)
    {
        if (operation.Circulation is not { } circulation)
            return [];
        var network = operation.Network;
        return [.. Nights(network, circulation), .. Balance(network, circulation), .. Room(network, circulation)];
    }

    private IEnumerable<Violation> Nights(Network network, Circulation circulation)
    {
        var nights = circulation.Duties.SelectMany(duty =>
            new[] { duty[0].Origin.Station, duty[^1].Destination.Station }
        );
        foreach (var station in nights.Distinct().Where(station => !stabling.IsPlace(station)))
        {
            yield return new Violation(
                $"a trainset spends the night at {network.Stations[station].Name}, which is no stabling place"
            )
            {
                Where = new(Stabling.Shape.File),
            };
        }
    }

    private IEnumerable<Violation> Balance(Network network, Circulation circulation)
    {
        var ending = circulation
            .Duties.CountBy(duty => (duty[^1].Destination.Station, fleets.Of(duty[0])))
            .ToDictionary();
        foreach (
            var (place, began) in circulation.Duties.CountBy(duty =>
                (duty[0].Origin.Station, Fleet: fleets.Of(duty[0]))
            )
        )
        {
            var ends = ending.GetValueOrDefault(place);
            if (ends < began)
            {
                yield return new Violation(
                    $"{network.Stations[place.Station].Name} begins the day with {began} trainsets of "
                        + $"'{place.Fleet.Name}', and ends it with {ends}"
                )
                {
                    Where = new(Stabling.Shape.File),
                };
            }
        }
    }

    private IEnumerable<Violation> Room(Network network, Circulation circulation)
    {
        foreach (var (station, steps) in Standing.Of(circulation.TrainByTrain(network.Through)))
        {
            var (time, most) = steps.MaxBy(step => step.Trainsets);
            var room = stabling.RoomAt(station);
            if (most <= room)
                continue;
            var when = time == Standing.Overnight ? "overnight" : $"at {Clock.Short(time)}";
            yield return new Violation(
                $"{most} trainsets stand at {network.Stations[station].Name} {when}, and there is room for {room}"
            )
            {
                Time = time == Standing.Overnight ? null : time,
                Where = stabling.Where(station),
            };
        }
    }
}
