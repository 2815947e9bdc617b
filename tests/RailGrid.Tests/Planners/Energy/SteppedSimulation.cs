using RailGrid.Core;
using RailGrid.Planners.Energy;

namespace RailGrid.Tests.Energy;

/// <summary>
/// The passenger model once more, by the clock and not by events. It takes only the trains and the choice of platforms
/// from the planner.
/// </summary>
internal sealed class SteppedSimulation
{
    private const int TicksPerSecond = 10;
    private readonly Railway railway;
    private readonly Scenario scenario;
    private readonly int[] plan;
    private readonly double[][] queues;
    private readonly double[][] trains;
    private readonly List<Walker> walkers = [];

    public SteppedSimulation(Railway railway, Stage stage)
    {
        this.railway = railway;
        scenario = railway.Scenario;
        plan = stage.Plan;
        queues = Array.ConvertAll(stage.Crowd.Waiting, queue => queue.ToArray());
        trains =
        [
            .. railway.Workings.Select(
                (_, working) =>
                    stage.Crowd.Riding.FirstOrDefault(riders => riders.Working == working)?.ByDestination.ToArray()
                    ?? new double[queues[0].Length]
            ),
        ];
        walkers.AddRange(
            stage.Crowd.Walking.SelectMany(group =>
                group.ByDestination.Select(
                    (count, to) =>
                        new Walker(group.Platform, to, group.Start, count / (group.End - group.Start)) { Left = count }
                )
            )
        );

        var departures = railway.Runs.ToLookup(run => plan[run.Departure]);
        var arrivals = railway.Runs.ToLookup(run => plan[run.Arrival]);
        int[] lastTrains =
        [
            .. queues.Select(
                (_, platform) =>
                    railway
                        .Runs.Where(run => run.Platform == platform)
                        .Select(run => plan[run.Departure])
                        .DefaultIfEmpty()
                        .Max()
            ),
        ];
        var lastArrivals = railway
            .Runs.GroupBy(run => run.Working)
            .ToDictionary(trip => trip.Key, trip => plan[trip.Last().Arrival]);
        var flows = scenario.Flows();
        for (var second = railway.Start; second <= Math.Max(railway.Resumes.Max(), lastArrivals.Values.Max()); second++)
        {
            foreach (var run in arrivals[second])
                Arrive(run, second);
            foreach (var run in departures[second])
                Depart(run);
            Riding += lastArrivals.Where(trip => second < trip.Value).Sum(trip => trains[trip.Key].Sum());
            var entering = Entering(flows, second);
            for (var tick = 0; tick < TicksPerSecond; tick++)
            {
                Wait(second, lastTrains);
                foreach (var (platform, destination, rate) in entering)
                    queues[platform][destination] += rate / TicksPerSecond;
                foreach (var walker in walkers.Where(walker => walker.From <= second + (tick + 0.5) / TicksPerSecond))
                {
                    var count = Math.Min(walker.Left, walker.Rate / TicksPerSecond);
                    queues[walker.Platform][walker.Destination] += count;
                    walker.Left -= count;
                }
                Wait(second, lastTrains);
            }
            walkers.RemoveAll(walker => walker.Left <= 0);
        }
    }

    public double Waiting { get; private set; }

    public double LeftWaiting { get; private set; }

    public double Riding { get; private set; }

    public double Walking { get; private set; }

    public double Delivered { get; private set; }

    /// <summary>Half a tick.</summary>
    private void Wait(int second, int[] lastTrains)
    {
        for (var platform = 0; platform < queues.Length; platform++)
        {
            if (second < lastTrains[platform])
                Waiting += queues[platform].Sum() / TicksPerSecond / 2;
            else if (second < railway.Resumes[platform])
                LeftWaiting += queues[platform].Sum() / TicksPerSecond / 2;
        }
    }

    private List<(int Platform, int Destination, double Count)> Entering(Flow[] flows, int second)
    {
        var entering = flows
            .Where(flow => flow.Start <= second && second < flow.End)
            .SelectMany(flow =>
                Divide(
                    railway.Splits.Entering(flow.Origin, second),
                    flow.Destination,
                    flow.Passengers / (flow.End - flow.Start)
                )
            )
            .ToList();
        Walking += entering
            .GroupBy(part => part.Platform, part => part.Count)
            .Sum(rates =>
                rates.Sum()
                * (scenario.Get(EnergySettings.GateWalk) + scenario.Get(EnergySettings.EntryCrowding) * rates.Sum())
            );
        return entering;
    }

    private IEnumerable<(int Platform, int Destination, double Count)> Divide(
        ForkChoice choice,
        int destination,
        double count
    )
    {
        var (fork, first) = choice;
        foreach (var (rank, platform) in fork.To[destination].Index())
        {
            var passing =
                rank + 1 < fork.To[destination].Length
                    ? count * plan[first + fork.Offsets[destination] + rank] / 1000
                    : 0;
            yield return (platform, destination, count - passing);
            count = passing;
        }
    }

    private void Arrive(SectionRun run, int second)
    {
        var train = trains[run.Working];
        var station = railway.SectionOf(run).To;
        Delivered += train[station];
        Walking +=
            train[station]
            * (scenario.Get(EnergySettings.GateWalk) + scenario.Get(EnergySettings.ExitCrowding) * train[station]);
        var groups = train
            .SelectMany((count, to) => Divide(railway.Splits.Arriving(run), to, count))
            .ToLookup(part => part.Platform);
        Array.Clear(train);
        foreach (var part in groups[run.Onward])
            train[part.Destination] = part.Count;
        foreach (var group in groups.Where(group => group.Key != run.Onward))
        {
            var crowd = group.Sum(part => part.Count);
            var walk = railway.Ways.Walk(run.Platform, group.Key) + scenario.Get(EnergySettings.ChangeCrowding) * crowd;
            var spread = scenario.Get(EnergySettings.Spread) + scenario.Get(EnergySettings.SpreadCrowding) * crowd;
            Walking += walk * crowd;
            walkers.AddRange(
                group.Select(part => new Walker(group.Key, part.Destination, second + walk, part.Count / spread)
                {
                    Left = part.Count,
                })
            );
        }
    }

    private void Depart(SectionRun run)
    {
        var train = trains[run.Working];
        var queue = queues[run.Platform];
        var share =
            queue.Sum() > 0
                ? Math.Clamp((scenario.Get(ScenarioSettings.Capacity) - train.Sum()) / queue.Sum(), 0, 1)
                : 0;
        for (var to = 0; to < train.Length; to++)
        {
            train[to] += share * queue[to];
            queue[to] = (1 - share) * queue[to];
        }
    }

    private sealed record Walker(int Platform, int Destination, double From, double Rate)
    {
        public double Left { get; set; }
    }
}
