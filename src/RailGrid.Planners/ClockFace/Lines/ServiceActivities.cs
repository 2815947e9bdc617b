using RailGrid.Core;

namespace RailGrid.Planners.ClockFace;

/// <summary>The activities of a scenario's trains and passengers: runs, dwells, even headways and changes.</summary>
internal sealed class ServiceActivities(Scenario scenario, EventBuilder builder)
{
    private readonly Network network = scenario.Network;
    private readonly Cycle cycle = builder.Cycle;
    private readonly int mostHold = scenario.Get(DaySettings.MaxHold);

    /// <summary>A train that stood longer at one would hold the single track longer.</summary>
    private readonly HashSet<int> halts = [.. scenario.Operating.SingleSections.SelectMany(single => single.Halts)];

    public void AddTrains()
    {
        foreach (var (index, train) in builder.Trains.Index())
        {
            AddRuns(train);
            if (train.Number > 0)
                AddLag(builder.Trains[index - train.Number], train);
        }
    }

    /// <summary>Only those that can gain a passenger something: not back the same way, nor on along the same.</summary>
    public void AddChanges()
    {
        var margin = scenario.Get(ReliabilitySettings.PlanForDelays)
            ? (int)scenario.Get(ReliabilitySettings.StartDelay)
            : 0;
        var visits = builder.Trains.SelectMany(train =>
            train.Pattern.Calls.Select((_, call) => new Visit(train, call))
        );
        var changes =
            from station in visits.GroupBy(visit => visit.Station)
            from feeder in station.Where(visit => visit.Before is not null)
            from onward in station.Where(visit => visit.After is not null)
            where onward.After != feeder.Before && (onward.Before, onward.After) != (feeder.Before, feeder.After)
            let walk = network.Walk(station.Key, feeder.Train.Pattern.Line, onward.Train.Pattern.Line)
            where walk != Transfer.Forbidden
            select (From: feeder.Train.Arrival(feeder.Call), To: onward.Train.Departure(onward.Call), Walk: walk);
        foreach (var (from, to, walk) in changes)
            builder.Free(ActivityKind.Change, from, to, walk + margin);
    }

    /// <summary>As <see cref="EvenArrivals"/> takes them.</summary>
    public int[][,] AddGaps()
    {
        var departures = builder
            .Events.Index()
            .Where(own => own.Item.IsDeparture)
            .ToLookup(own => own.Item.Station, own => own.Index);
        int[,] Between(int[] events)
        {
            var gaps = new int[events.Length, events.Length];
            for (var first = 0; first < events.Length; first++)
            {
                for (var next = 0; next < events.Length; next++)
                    gaps[first, next] = builder.InSteps(ActivityKind.Other, events[first], events[next], least: 0);
            }
            return gaps;
        }

        return [.. network.Stations.Select((_, station) => Between([.. departures[station]]))];
    }

    private void AddRuns(CycleTrain train)
    {
        var pattern = train.Pattern;
        for (var call = 1; call <= train.LastCall; call++)
        {
            var (station, arrival, departure, _) = pattern.Calls[call];
            var run = pattern.RunningTimeFrom(call - 1);
            var place = network.Stations[station].Name;
            builder.Limit(
                ActivityKind.Drive,
                train.Departure(call - 1),
                train.Arrival(call),
                new(run, run),
                $"the run of {train} to {place}",
                pattern.Where(call)
            );
            if (call == train.LastCall)
                break;
            var dwell = new TimeRange(
                departure - arrival,
                departure - arrival + (halts.Contains(station) ? 0 : mostHold)
            );
            builder.Limit(
                ActivityKind.Wait,
                train.Arrival(call),
                train.Departure(call),
                dwell,
                $"the dwell of {train} at {place}",
                pattern.Where(call)
            );
        }

        var whole = new TimeRange(pattern.Duration(), pattern.Duration() + mostHold);
        if (train.Number == 0 && mostHold > 0)
        {
            builder.Limit(
                ActivityKind.Other,
                train.Departure(0),
                train.Arrival(train.LastCall),
                whole,
                $"{DaySettings.MaxHold.InWords} on {train}",
                scenario.Settings.Where(DaySettings.MaxHold)
            );
        }
    }

    private void AddLag(CycleTrain first, CycleTrain train)
    {
        var lag = cycle.Step * cycle.Lag(train.Service, train.Number);
        var words = $"the even headway of {LineWay.Of(train.Pattern)}";
        for (var call = 0; call < train.LastCall; call++)
        {
            builder.Limit(
                ActivityKind.Sync,
                first.Departure(call),
                train.Departure(call),
                new(lag, lag),
                words,
                scenario.Settings.Where(ClockFaceSettings.Trains)
            );
        }
    }

    private sealed record Visit(CycleTrain Train, int Call)
    {
        public int Station => Train.Pattern.Calls[Call].Station;

        public int? Before => Call > 0 ? Train.Pattern.Calls[Call - 1].Station : null;

        public int? After => Call < Train.LastCall ? Train.Pattern.Calls[Call + 1].Station : null;
    }
}
