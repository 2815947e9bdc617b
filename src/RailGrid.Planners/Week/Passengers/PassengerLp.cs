using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>w: the passengers between two stations who want to leave in one period of one day.</summary>
internal sealed record PassengerGroup(int Origin, int Destination, int Period, double Passengers)
{
    public static PassengerGroup[] On(Scenario day, Periods periods) =>
        [
            .. from flow in day.Flows()
            where flow.Passengers > 0
            from period in Enumerable.Range(
                periods.At(flow.Start),
                periods.At(flow.End - 1) - periods.At(flow.Start) + 1
            )
            let seconds = Math.Min(flow.End, periods.StartOf(period + 1))
                - Math.Max(flow.Start, periods.StartOf(period))
            group flow.Passengers * seconds / (flow.End - flow.Start) by (
                flow.Origin,
                flow.Destination,
                period
            ) into same
            orderby same.Key
            select new PassengerGroup(same.Key.Origin, same.Key.Destination, same.Key.period, same.Sum()),
        ];
}

internal sealed record Booking(PassengerGroup Group, Journey Journey, double Utility, double Passengers);

/// <summary>
/// Seats one day's passengers for the most utility: (p1) to (p5), and (t1) to (t5). Few paths are ever used, so they
/// join the LP only once the seats' prices show that they would gain. The optimum is that of the LP over all paths.
/// </summary>
internal sealed class PassengerLp(Scenario scenario, Journeys journeys, PassengerGroup[] groups)
{
    private const double Tolerance = 1e-7;
    private readonly double otherPeriod = scenario.Get(WeekSettings.OtherPeriodPenalty);
    private readonly double worst = scenario.Get(WeekSettings.WorstJourney);

    /// <summary>u: 1 for a non-stop run in the period wanted, falling to 0.</summary>
    public double Utility(PassengerGroup group, Journey journey) =>
        1 - (journey.Lost + otherPeriod * Math.Abs(journey.Period - group.Period)) / worst;

    public List<Booking> Solve(CancellationToken stop)
    {
        using var solver = Solver.CreateSolver("GLOP");

        // Presolving would throw away the last basis.
        solver.SetSolverSpecificParametersAsString("use_preprocessing:false");
        var objective = solver.Objective();
        objective.SetMaximization();
        var volumes = Array.ConvertAll(groups, group =>
            solver.MakeConstraint(double.NegativeInfinity, group.Passengers)
        );
        var seats = journeys.Hops.ConvertAll(hop => solver.MakeConstraint(double.NegativeInfinity, hop.Train.Seats));
        var columns = new OrderedDictionary<(int Group, Journey Journey), Variable>();
        var worth = new double[groups.Length];
        var pricesBefore = new double[seats.Count + 1];
        while (true)
        {
            stop.ThrowIfCancellationRequested();
            var known = columns.Count;
            foreach (var (index, group) in groups.Index())
            {
                if (Best(group, worth[index], pricesBefore) is not { } journey || columns.ContainsKey((index, journey)))
                    continue;
                var passengers = columns[(index, journey)] = solver.MakeNumVar(0, double.PositiveInfinity, "");
                objective.SetCoefficient(passengers, Utility(group, journey));
                volumes[index].SetCoefficient(passengers, 1);
                foreach (var hop in HopsOf(journey))
                    seats[hop].SetCoefficient(passengers, 1);
            }
            if (columns.Count == known)
                break;
            if (solver.Solve() is var status && status != Solver.ResultStatus.OPTIMAL)
                throw new InvalidOperationException($"the passenger LP ended as {status}");
            for (var index = 0; index < groups.Length; index++)
                worth[index] = volumes[index].DualValue();
            for (var hop = 0; hop < seats.Count; hop++)
                pricesBefore[hop + 1] = pricesBefore[hop] + seats[hop].DualValue();
        }
        return
        [
            .. from column in columns
            let wanting = groups[column.Key.Group]
            where column.Value.SolutionValue() > Tolerance
            select new Booking(
                wanting,
                column.Key.Journey,
                Utility(wanting, column.Key.Journey),
                column.Value.SolutionValue()
            ),
        ];
    }

    public static IEnumerable<int> HopsOf(Journey journey) =>
        Enumerable
            .Range(journey.First.First, journey.First.End - journey.First.First)
            .Concat(Enumerable.Range(journey.Second.First, journey.Second.End - journey.Second.First));

    private Journey? Best(PassengerGroup group, double worth, double[] pricesBefore)
    {
        var best = (Journey?)null;
        var most = worth + Tolerance;
        foreach (var journey in journeys.Between(group.Origin, group.Destination))
        {
            var price =
                pricesBefore[journey.First.End]
                - pricesBefore[journey.First.First]
                + pricesBefore[journey.Second.End]
                - pricesBefore[journey.Second.First];
            if (Utility(group, journey) - price is var gain && gain > most)
            {
                best = journey;
                most = gain;
            }
        }
        return best;
    }
}
