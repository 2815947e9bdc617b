using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of the evening half of <see cref="SpanRule"/>. From the end of each journey back, it finds the last
/// train that makes the next leg. Few trains are last ones, so few moves need that done again.
/// </summary>
internal sealed class LastConnections
{
    private const int NoTrain = -1;

    /// <summary>One broken connection breaks many journeys, so each counts for little.</summary>
    private const double ShareOfAFault = 0.1;

    /// <summary>A journey that is gone counts as leaving this much too early, and none for more.</summary>
    private const int LongestMiss = Clock.Hour;

    /// <summary>A trip that leaves this long before a journey's first leg has no part in it.</summary>
    private const int LongestTrip = 3 * Clock.Hour;

    private readonly Leg[] legs;
    private readonly TrainPool trains;

    /// <summary>By course: when the earliest broken journey that could take it should leave.</summary>
    private readonly int[] wantedFrom;

    /// <summary>By course: the bundles of legs that it runs.</summary>
    private readonly List<int>[] bundlesOf;

    /// <summary>By bundle: its trains have changed since the kept outcome was found. Only its legs are looked at again.</summary>
    private readonly bool[] isStale;

    /// <summary>The bundles that the present move has made stale.</summary>
    private readonly List<int> touched = [];

    private Outcome kept;
    private Outcome tried;
    private double weight = 1;

    /// <summary>A train that has arrived by now is later than no last train.</summary>
    private int earliestLast;

    private bool isAffected;
    private bool isTried;

    /// <param name="until">Journeys that begin well after this cannot be touched, and are left out.</param>
    public LastConnections(DayRules rules, int until, Func<Bundle, Board> boardOf, TrainPool trains)
    {
        this.trains = trains;
        wantedFrom = new int[rules.TripCourses.Length];
        var service = rules.Service;
        var places = new Dictionary<int, int>();
        var own = new List<Leg>();
        foreach (var (number, leg) in service.LastLegs.Index())
        {
            if (service.NeededFrom[number] - LongestTrip > until)
                continue;
            places[number] = own.Count;
            var next = leg.Next is { } later ? places[later] : NoTrain;
            own.Add(
                new Leg(boardOf(leg.Bundle), leg.Bundle.Id, leg.Bundle.Middle, leg, next, [.. service.Origins[number]])
            );
        }
        legs = [.. own];
        isStale = new bool[rules.Bundles.Count];
        bundlesOf = Array.ConvertAll(wantedFrom, _ => new List<int>());
        foreach (var bundle in own.Select(leg => leg.Ride.Bundle).Distinct())
            Array.ForEach(bundle.Members, member => bundlesOf[member.Course.Id].Add(bundle.Id));
        kept = new Outcome(legs.Length);
        tried = new Outcome(legs.Length);
    }

    /// <summary>As of the last <see cref="Keep"/>.</summary>
    public double Faults => weight * kept.Faults;

    /// <summary>The most by which the present move could lower the faults.</summary>
    public double MostRelief => isAffected ? Faults : 0;

    /// <summary>A further train can only help, and only where a journey is broken.</summary>
    public void Notice(Train train, bool isAdded)
    {
        if (train.Course.IsEmpty || (isAdded ? train.Arrival < earliestLast : !train.IsLastTrain))
            return;
        isAffected |= !isAdded || train.Arrival >= wantedFrom[train.Course.Id];
        foreach (var bundle in bundlesOf[train.Course.Id])
        {
            if (!isStale[bundle])
                touched.Add(bundle);
            isStale[bundle] = true;
        }
    }

    public void Recount()
    {
        Array.Fill(kept.Last, new Entry(NoTrain, default));
        Array.Fill(isStale, true);
        kept.Faults = 0;
        isAffected = true;
        Try();
        Keep();
    }

    /// <summary>The change in the faults.</summary>
    public double Try()
    {
        if (!isAffected)
            return 0;
        isTried = true;
        tried.Faults = 0;
        tried.Broken.Clear();
        for (var number = 0; number < legs.Length; number++)
        {
            ref readonly var leg = ref legs[number];
            var isAsKept = !isStale[leg.Bundle] && (leg.Next == NoTrain || tried.Last[leg.Next] == kept.Last[leg.Next]);
            tried.Last[number] = isAsKept ? kept.Last[number] : LastTrainOf(leg);
            var seconds = isAsKept ? kept.Misses[number] : Miss(leg, tried.Last[number]);
            tried.Misses[number] = seconds;
            if (seconds <= 0)
                continue;
            tried.Faults += ShareOfAFault * (1 + Tally.Miss(seconds));
            tried.Broken.Add(number);
        }
        return weight * (tried.Faults - kept.Faults);
    }

    public void Keep()
    {
        if (isAffected && !isTried)
            Try();
        if (isTried)
        {
            Mark(isLast: false);
            (kept, tried) = (tried, kept);
            Mark(isLast: true);
            NoteWanted();
            Array.Clear(isStale);
        }
        touched.Clear();
        Undo();
    }

    public void Undo()
    {
        foreach (var bundle in touched)
            isStale[bundle] = false;
        touched.Clear();
        isAffected = false;
        isTried = false;
    }

    /// <summary>For each leg of a broken journey: the train that it takes, and the one that it just misses.</summary>
    public void AddFaults(List<Spot> spots, double insistence)
    {
        var found = new HashSet<Spot>();
        foreach (var number in kept.Broken)
        {
            for (var leg = number; leg != NoTrain; leg = legs[leg].Next)
            {
                var board = legs[leg].Board;
                var place = board.Entries.LastIndexOf(kept.Last[leg]);
                foreach (var entry in board.Entries[Math.Max(0, place)..Math.Min(board.Count, place + 2)])
                    found.Add(new Spot(trains[entry].Course, trains[entry].Departure));
                if (board.Count == 0)
                    found.Add(new Spot(board.Members[0].Course, legs[number].Origins[0].Time));
            }
        }
        spots.AddRange(found);
        weight *= kept.Faults > 0 ? insistence : 1;
    }

    private void Mark(bool isLast)
    {
        earliestLast = int.MaxValue;
        foreach (var entry in kept.Last)
        {
            earliestLast = Math.Min(earliestLast, entry.Train == NoTrain ? 0 : trains[entry].Departure);
            if (entry.Train != NoTrain)
                trains[entry].IsLastTrain = isLast;
        }
    }

    private void NoteWanted()
    {
        Array.Fill(wantedFrom, int.MaxValue);
        foreach (var number in kept.Broken)
        {
            var time = legs[number].Origins.Min(origin => origin.Time);
            for (var leg = number; leg != NoTrain; leg = legs[leg].Next)
            {
                foreach (var (course, _) in legs[leg].Board.Members)
                    wantedFrom[course.Id] = Math.Min(wantedFrom[course.Id], time);
            }
        }
    }

    private int DepartureAt(in Leg leg, Entry entry, int place) =>
        trains[entry][entry.Moment.Further(place - leg.Middle)];

    private Entry LastTrainOf(in Leg leg)
    {
        var entries = leg.Board.Entries;
        var place = entries.Length - 1;
        if (leg.Next != NoTrain)
        {
            var onward = tried.Last[leg.Next];
            if (onward.Train == NoTrain)
                return onward;
            var latest = DepartureAt(legs[leg.Next], onward, leg.Ride.NextPlace) - leg.Ride.Walk;
            var end = leg.Ride.EndPlace - leg.Middle;
            while (place >= 0 && trains[entries[place]][Moment.Arrival(entries[place].Moment.Call + end)] > latest)
                place--;
        }
        return place < 0 ? new Entry(NoTrain, default) : entries[place];
    }

    /// <summary>By how many seconds the journeys that begin with a leg leave too early.</summary>
    private int Miss(in Leg leg, Entry last)
    {
        if (last.Train == NoTrain)
            return leg.Origins.Length > 0 ? LongestMiss : 0;
        var seconds = 0;
        foreach (var (place, time) in leg.Origins)
            seconds = Math.Max(seconds, time - DepartureAt(leg, last, place));
        return Math.Min(seconds, LongestMiss);
    }

    private readonly record struct Leg(
        Board Board,
        int Bundle,
        int Middle,
        LastLeg Ride,
        int Next,
        (int Place, int Time)[] Origins
    );

    private sealed class Outcome(int legs)
    {
        /// <summary>By leg: the last train that makes the rest of the journey.</summary>
        public Entry[] Last { get; } = new Entry[legs];

        /// <summary>By leg: by how many seconds the journeys that begin with it leave too early.</summary>
        public int[] Misses { get; } = new int[legs];

        public double Faults { get; set; }

        /// <summary>The legs with which broken journeys begin.</summary>
        public List<int> Broken { get; } = [];
    }
}
