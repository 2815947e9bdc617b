using Google.OrTools.LinearSolver;
using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>The passengers of a group who take one path.</summary>
/// <param name="Utility">For each of them.</param>
internal sealed record Booking(DemandGroup Group, Journey Journey, double Utility, double Passengers)
{
    /// <summary>From the period in which they wanted to leave.</summary>
    public int PeriodsAway => Math.Abs(Journey.Period - Group.Period);
}

/// <summary>
/// Seats one day's passengers for the most utility: (p1) to (p5), and (t1) to (t5). Few paths are ever used, so they
/// join the LP only once the seats' prices show that they would gain. The optimum is that of the LP over all paths.
/// </summary>
internal sealed class PassengerLp(Scenario scenario, Journeys journeys, DemandGroup[] groups)
{
    private const double Tolerance = 1e-7;
    private readonly double otherPeriodPenalty = scenario.Get(WeekSettings.OtherPeriodPenalty);
    private readonly double worstJourney = scenario.Get(WeekSettings.WorstJourney);

    /// <summary>u: 1 for a non-stop run in the period wanted, falling to 0.</summary>
    public double Utility(DemandGroup group, Journey journey) =>
        1 - (journey.Lost + otherPeriodPenalty * Math.Abs(journey.Period - group.Period)) / worstJourney;

    public List<Booking> Solve(CancellationToken stop)
    {
        using var solver = Solver.CreateSolver("GLOP");
        var model = new PathModel(solver, groups, journeys.Hops);
        stop.ThrowIfCancellationRequested();
        while (AddGainfulPaths(model))
        {
            model.Solve();
            stop.ThrowIfCancellationRequested();
        }

        var bookings = new List<Booking>();
        foreach (var ((index, journey), variable) in model.Paths)
        {
            var passengers = variable.SolutionValue();
            if (passengers > Tolerance)
                bookings.Add(new Booking(groups[index], journey, Utility(groups[index], journey), passengers));
        }
        return bookings;
    }

    /// <summary>At most one for each group. Returns whether there was any.</summary>
    private bool AddGainfulPaths(PathModel model)
    {
        var known = model.Paths.Count;
        foreach (var (index, group) in groups.Index())
        {
            if (MostGainful(group, model.GroupPrices[index], model.SeatPricesBefore) is { } journey)
                model.AddPath(index, journey, Utility(group, journey));
        }
        return model.Paths.Count > known;
    }

    /// <summary>The path whose utility, less the price of its seats, is furthest above the group's own price.</summary>
    private Journey? MostGainful(DemandGroup group, double groupPrice, double[] seatPricesBefore)
    {
        Journey? best = null;
        var mostGain = groupPrice + Tolerance;
        foreach (var journey in journeys.For(group))
        {
            var gain = Utility(group, journey) - journey.Sum(seatPricesBefore);
            if (gain > mostGain)
            {
                best = journey;
                mostGain = gain;
            }
        }
        return best;
    }

    /// <summary>The LP over the paths that have joined so far, and its dual values, which are 0 at first.</summary>
    private sealed class PathModel
    {
        private readonly Solver solver;
        private readonly Constraint[] groupSizes;
        private readonly List<Constraint> seats;

        public PathModel(Solver solver, DemandGroup[] groups, List<SeatedHop> hops)
        {
            this.solver = solver;

            // Presolving would throw away the last basis.
            solver.SetSolverSpecificParametersAsString("use_preprocessing:false");
            solver.Objective().SetMaximization();
            groupSizes = Array.ConvertAll(groups, group => AtMost(group.Passengers));
            seats = hops.ConvertAll(hop => AtMost(hop.Train.Seats));
            GroupPrices = new double[groups.Length];
            SeatPricesBefore = new double[hops.Count + 1];
        }

        /// <summary>How many passengers take each.</summary>
        public OrderedDictionary<(int Group, Journey Journey), Variable> Paths { get; } = [];

        public double[] GroupPrices { get; }

        /// <summary>For each hop, the sum over all those before it.</summary>
        public double[] SeatPricesBefore { get; }

        /// <summary>Unless it has joined already.</summary>
        public void AddPath(int group, Journey journey, double utility)
        {
            if (Paths.ContainsKey((group, journey)))
                return;
            var passengers = solver.MakeNumVar(0, double.PositiveInfinity, "");
            Paths.Add((group, journey), passengers);
            solver.Objective().SetCoefficient(passengers, utility);
            groupSizes[group].SetCoefficient(passengers, 1);
            foreach (var hop in journey.Hops())
                seats[hop].SetCoefficient(passengers, 1);
        }

        public void Solve()
        {
            var status = solver.Solve();
            if (status != Solver.ResultStatus.OPTIMAL)
                throw new InvalidOperationException($"the passenger LP ended as {status}");
            for (var group = 0; group < groupSizes.Length; group++)
                GroupPrices[group] = groupSizes[group].DualValue();
            for (var hop = 0; hop < seats.Count; hop++)
                SeatPricesBefore[hop + 1] = SeatPricesBefore[hop] + seats[hop].DualValue();
        }

        private Constraint AtMost(double limit) => solver.MakeConstraint(double.NegativeInfinity, limit);
    }
}
