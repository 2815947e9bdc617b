using Google.OrTools.LinearSolver;
using RailGrid.Core;
using RailGrid.Planners.Routes;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

public class PassengerLpTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void No_train_is_overfilled_and_nobody_changes_day_and_the_utility_is_that_of_the_whole_LP(int seed)
    {
        using var week = new RandomWeek(seed, trains: 10, steps: 10, periods: 3);
        var scenario = week.Problem.Scenario;
        var plan = week.Problem.Plan;
        var search = new CorridorSearch(week.Problem, 0, week.RandomRates(), seed);
        int[][] times = [search.Greedy(week.Corridor.Empty(), search.Free(week.Corridor.Trains))];
        foreach (var day in Week.Each)
        {
            var wanted = scenario.OnDay(day).Flows().Sum(flow => flow.Passengers);
            var running = week.Problem.Trips(times).Where(trip => trip.Days.Includes(day)).ToList();
            var estimated = week.Problem.Seat(new(day, null), CancellationToken.None);
            var evaluated = week.Problem.Seat(new(day, times), CancellationToken.None);
            foreach (var loads in new[] { estimated, evaluated })
            {
                Assert.InRange(loads.Carried, Math.Min(1, wanted), wanted + 1e-6);
                Scenarios.AssertClose(loads.Carried + loads.Changes, loads.Hops.Sum(hop => hop.Boarded));
                foreach (var hop in loads.Hops)
                {
                    var train = plan.Trains.Single(train => train.Name == hop.Train);
                    Assert.True(train.Days.Includes(day) && hop.Load <= train.Seats + 1e-6);
                }
            }
            Scenarios.AssertClose(WholeLp(scenario.OnDay(day), plan, running), evaluated.Utility, 1e-6);
        }
    }

    [Fact]
    public void A_change_costs_its_penalty_and_its_weighted_wait_and_is_refused_if_too_tight()
    {
        using var folder = new TempFolder();
        folder.Write(
            "scenario.toml",
            "[period]\nstart = \"08:00\"\nend = \"10:00\"\n[week]\naccelerate_s = 0\nbrake_s = 0\n"
        );
        folder.Write("stations.csv", "station,min_dwell_s\nA,60\nB,60\nC,60\nD,60\n");
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s,km\nL,0,A,0,0,0\nL,0,B,600,0,10\nL,0,C,600,0,20\nL,0,D,600,0,50\n"
        );
        folder.Write(
            "line_plan.csv",
            "train,line,direction,mode,period,stops,seats\n"
                + "first,L,0,daily,08:00,A B C,100\nsecond,L,0,daily,08:00,C D,80\n"
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,D,90\n");
        var problem = new WeekProblem(Scenarios.Read(folder.Root));
        DayLoads SecondLeavingAt(int minute)
        {
            int[] times = [0, 0, minute];
            return problem.Seat(new(Days.Mon, [times]), CancellationToken.None);
        }

        // The first train stands a minute at B and reaches C at 08:21. The walk takes two minutes.
        var loads = SecondLeavingAt(26);
        Scenarios.AssertClose(80 * (1 - (60 + 1800 + 2 * 300) / 14_400.0), loads.Utility);
        Assert.Equal((80, 10, 80 * 36 * 60), (loads.Changes, loads.Hops[0].LeftBehind, loads.Seconds));
        Assert.Equal(new Dictionary<string, double> { ["first"] = 0.8, ["second"] = 1 }, DayLoads.LoadFactors([loads]));
        Assert.Equal(
            [0, 80, 80, 0],
            new[] { SecondLeavingAt(22), SecondLeavingAt(23), SecondLeavingAt(51), SecondLeavingAt(52) }.Select(day =>
                day.Carried
            )
        );
    }

    private static double WholeLp(Scenario day, LinePlan plan, List<Trip> trips)
    {
        var groups = DemandGroup.On(day, plan.Periods);
        // CLP crashes on a model with no variables.
        if (groups.Length == 0)
            return 0;
        var journeys = new Journeys(day, plan, trips, groups, isEstimate: false);
        using var solver = Solver.CreateSolver("CLP");
        var lp = new PassengerLp(day, journeys, groups);
        var lost = new LinearSum();
        var seats = journeys.Hops.ConvertAll(_ => new LinearSum());
        foreach (var group in groups)
        {
            var volume = new LinearSum();
            foreach (var journey in journeys.For(group))
            {
                var passengers = solver.MakeNumVar(0, group.Passengers, "");
                lost.Add(passengers, -lp.Utility(group, journey));
                foreach (var sum in journey.Hops().Select(hop => seats[hop]).Append(volume))
                    sum.Add(passengers);
            }
            volume.Require(solver, most: group.Passengers);
        }
        foreach (var (sum, hop) in seats.Zip(journeys.Hops))
            sum.Require(solver, most: hop.Train.Seats);
        lost.Minimise(solver, 0);
        Assert.Equal(Solver.ResultStatus.OPTIMAL, solver.Solve());
        return -solver.Objective().Value();
    }
}
