using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Runs a train at another time of day. The cost and the balance of trainsets stay as they are.</summary>
internal sealed class Relocate(Exchanger exchanger) : IMove
{
    private const int Furthest = 6 * Clock.Hour;

    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        var departure =
            train.Departure
            + random.Sign() * (int)(Furthest * random.Fraction() * random.Fraction() * random.Fraction());
        return exchanger.Withdraw(train, random) && exchanger.Add(course, departure, random);
    }
}
