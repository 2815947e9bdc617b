using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A part's boards for the stations of <c>platforms.csv</c> that its trains come to.</summary>
internal sealed class PlatformBookings
{
    private readonly DayRules rules;
    private readonly Dictionary<int, StationBoards> stations = [];

    /// <param name="own">The part's courses with passengers.</param>
    public PlatformBookings(DayRules rules, IEnumerable<Course> own, Func<Board> newBoard, Action<Term> add)
    {
        this.rules = rules;
        var served = own.SelectMany(course => course.Stations).ToHashSet();
        var coupling = rules
            .TripCourses.SelectMany(course =>
                course.Couplings.SelectMany(one =>
                    new[] { course.Stations[one.First], course.Stations[one.First + one.Sections] }
                )
            )
            .ToHashSet();
        foreach (
            var station in rules.Scenario.Operating.Platforms.All.Where(station => served.Contains(station.Station))
        )
        {
            var turning = rules
                .Termini[station.Station]
                .ToDictionary(end => end, end => new PlatformRoom.Turns(newBoard(), newBoard(), end.Fleet.Turnaround));
            PlatformRoom Room(int room, PlatformRoom.Turns[] staying)
            {
                var term = new PlatformRoom(
                    newBoard(),
                    newBoard(),
                    room,
                    staying,
                    isLocal: staying.Length == 0 && !coupling.Contains(station.Station)
                );
                term.Boards[0].Standing = station.Outage?.Hours.From;
                term.Boards[1].Standing = station.Outage?.Hours.To;
                add(term);
                return term;
            }

            var hasSidings = station.Sidings > 0 && turning.Count > 0;
            var inAll = Room(station.Count + (hasSidings ? station.Sidings : 0), [.. turning.Values]);
            stations[station.Station] = new StationBoards(
                inAll.Boards,
                hasSidings ? Room(station.Count, []).Boards : null,
                turning
            );
        }
    }

    public IEnumerable<Booking> Of(Course course)
    {
        foreach (var call in course.StopCalls.Union([0, course.Sections]))
        {
            if (!stations.TryGetValue(course.Stations[call], out var boards))
                continue;
            var bookings =
                call == 0 ? Leaving(course, call, boards)
                : call == course.Sections ? Arriving(course, call, boards)
                : Calling(course, call, boards);
            foreach (var booking in bookings)
                yield return booking;
        }
    }

    /// <summary>
    /// Of two portions that call where they join or divide, the one with the longer dwell comes first, or goes last.
    /// </summary>
    private static (bool Comes, bool Goes) IsTheTrainAt(Course course, int call)
    {
        bool StandsLonger(Coupling coupling, int theirs)
        {
            var longer = course.Times[call - 1].At(0).Dwell.CompareTo(coupling.Partner.Times[theirs - 1].At(0).Dwell);
            return longer > 0 || (longer == 0 && !coupling.IsCarried);
        }

        var comes = true;
        var goes = true;
        foreach (var coupling in course.Couplings)
        {
            var along = call - coupling.First;
            var theirs = coupling.PartnersFirst + along;
            if (along < 0 || along > coupling.Sections || theirs == 0 || theirs == coupling.Partner.Sections)
                continue;
            comes &= along == 0 ? StandsLonger(coupling, theirs) : !coupling.IsCarried;
            goes &= along == coupling.Sections ? StandsLonger(coupling, theirs) : !coupling.IsCarried;
        }
        var isCarriedThrough = course.IsCarriedOn(call - 1) && course.IsCarriedOn(call);
        return isCarriedThrough ? (false, false) : (comes, goes);
    }

    private static IEnumerable<Booking> Calling(Course course, int call, StationBoards boards)
    {
        var (comes, goes) = IsTheTrainAt(course, call);
        foreach (var room in new[] { boards.InAll, boards.AtPlatforms }.OfType<Board[]>())
        {
            if (comes)
                yield return new Booking(room[0], Moment.Arrival(call));
            if (goes)
                yield return new Booking(room[1], Moment.Departure(call)) { Offset = course.IsEmpty ? 0 : 1 };
        }
    }

    private IEnumerable<Booking> Leaving(Course course, int call, StationBoards boards)
    {
        if (course.Couplings.Exists(coupling => coupling is { IsCarried: true, First: 0, PartnersFirst: 0 }))
            yield break;

        var moment = Moment.Departure(call);
        yield return new Booking(boards.InAll[1], moment);
        yield return new Booking(boards.Turning[(course.Fleet, course.Origin)].Departures, moment)
        {
            Offset = rules.Rings.LeavingOffset(course),
        };
        if (boards.AtPlatforms is not { } room)
            yield break;
        yield return new Booking(room[0], moment) { Offset = -Platforms.Clearing(course.Fleet) };
        yield return new Booking(room[1], moment);
    }

    private IEnumerable<Booking> Arriving(Course course, int call, StationBoards boards)
    {
        if (
            course.Couplings.Exists(own =>
                own.IsCarried
                && own.First + own.Sections == call
                && own.PartnersFirst + own.Sections == own.Partner.Sections
            )
        )
        {
            yield break;
        }

        var moment = Moment.Arrival(call);
        yield return new Booking(boards.InAll[0], moment);
        yield return new Booking(boards.Turning[(course.Fleet, course.Destination)].Arrivals, moment)
        {
            Offset = rules.Rings.ArrivingOffset(course),
        };
        if (boards.AtPlatforms is not { } room)
            yield break;
        yield return new Booking(room[0], moment);
        yield return new Booking(room[1], moment) { Offset = Platforms.Clearing(course.Fleet) };
    }

    /// <param name="InAll">When trains come, and when they go.</param>
    /// <param name="AtPlatforms">The same, were every trainset to wait in a siding. Null without sidings.</param>
    private sealed record StationBoards(
        Board[] InAll,
        Board[]? AtPlatforms,
        Dictionary<(Fleet Fleet, End End), PlatformRoom.Turns> Turning
    );
}
