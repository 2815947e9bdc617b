using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>One of a train's times: its arrival at a call, or its departure.</summary>
internal readonly record struct Moment(int Index)
{
    public int Call => Index >> 1;

    public static Moment Arrival(int call) => new(2 * call);

    public static Moment Departure(int call) => new(2 * call + 1);

    /// <summary>The same kind, some calls on.</summary>
    public Moment Further(int calls) => new(Index + 2 * calls);
}

/// <summary>A trip or an empty run with its own times. These stay as they are while a draft has it.</summary>
internal sealed class Train(Course course)
{
    public Train(GivenTrain given)
        : this(given.Course) => Become(given);

    public Train(Course course, TrainGene gene)
        : this(course)
    {
        for (var at = 0; at < gene.Holds.Length; at += 2)
            Holds[gene.Holds[at]] = gene.Holds[at + 1];
        LeaveAt(gene.Departure);
    }

    public Course Course { get; } = course;

    /// <summary>By <see cref="Moment"/>.</summary>
    public int[] Times { get; } = new int[2 * course.Stations.Length];

    /// <summary>By call: the seconds that it stands there beyond its dwell.</summary>
    public int[] Holds { get; } = new int[course.Stations.Length];

    /// <summary>The train whose own times it has. Null if it has those of its course.</summary>
    public GivenTrain? Given { get; private set; }

    /// <summary>By which boards name it.</summary>
    public int Id { get; set; }

    /// <summary>It is in the draft, and belongs to the part being searched.</summary>
    public bool IsMovable { get; set; }

    /// <summary>The present move takes it away, so no train need keep clear of it.</summary>
    public bool IsLeaving { get; set; }

    /// <summary>A last journey depends on it.</summary>
    public bool IsLastTrain { get; set; }

    /// <summary>Among the draft's movable trains; -1 until a move that adds it is kept.</summary>
    public int Place { get; set; } = -1;

    /// <summary>The price of its running, and what its holds cost those aboard.</summary>
    public Tally Own { get; set; }

    public int Departure => Times[1];

    public int Arrival => Times[^2];

    public int this[Moment moment] => Times[moment.Index];

    /// <summary>It must have no holds.</summary>
    public void Become(GivenTrain given)
    {
        Given = given;
        given.Times.CopyTo(Times, 0);
    }

    /// <summary>A conflict between the two is one of today's own.</summary>
    public bool InheritsWith(Train other) => Given is { Inherits: true } && other.Given is { Inherits: true };

    /// <summary>Works its times out, with the holds that it has.</summary>
    public void LeaveAt(int departure)
    {
        var sections = Course.Times;
        var time = departure;
        var left = departure;
        var stops = Course.Stops;
        Given = null;
        Times[0] = departure;
        for (var call = 0; call < sections.Length; call++)
        {
            left = stops[call] ? time : left;
            var pace = sections[call].At(left);
            Times[2 * call + 1] = time;
            Times[2 * call + 2] = time + pace.Run;
            time += pace.Run + pace.Dwell + Holds[call + 1];
        }
        Times[^1] = Times[^2];
    }

    /// <summary>
    /// Leaves each stop some seconds after another train of its course, as far as holds can make up for the running
    /// times of its own hour. It must have no holds.
    /// </summary>
    public void Follow(Train other, int later)
    {
        var spare = Course.MostHold;
        var time = other.Departure + later;
        var left = time;
        for (var call = 1; call < Course.Sections; call++)
        {
            var pace = Course.Times[call - 1].At(left);
            time += pace.Run + pace.Dwell;
            Holds[call] = Course.MayHold[call] ? Math.Clamp(other[Moment.Departure(call)] + later - time, 0, spare) : 0;
            spare -= Holds[call];
            time += Holds[call];
            left = Course.Stops[call] ? time : left;
        }
        LeaveAt(other.Departure + later);
    }

    /// <summary>
    /// Takes the times and holds of another portion for as long as they are coupled. False if it cannot.
    /// </summary>
    /// <param name="coupling">The other's.</param>
    public bool KeepWith(Train other, Coupling coupling)
    {
        // Running times change by the hour, so it may take a few tries to be there on time.
        const int Tries = 3;

        other.Holds.AsSpan(coupling.First, coupling.Sections + 1).CopyTo(Holds.AsSpan(coupling.PartnersFirst));
        var together = other.Times.AsSpan(Moment.Departure(coupling.First).Index, 2 * coupling.Sections);
        var moment = Moment.Departure(coupling.PartnersFirst);
        LeaveAt(together[0]);
        for (var left = Tries; left > 0 && this[moment] != together[0]; left--)
            LeaveAt(Math.Max(0, Departure + together[0] - this[moment]));
        return together.SequenceEqual(Times.AsSpan(moment.Index, together.Length)) && Holds.Sum() <= Course.MostHold;
    }

    public TrainGene ToGene()
    {
        if (!Holds.AsSpan().ContainsAnyExcept(0))
            return new TrainGene(Course.Id, Departure, []) { Given = Given?.Id };
        var held = Holds.Index().Where(hold => hold.Item > 0);
        return new TrainGene(Course.Id, Departure, [.. held.SelectMany(hold => new[] { hold.Index, hold.Item })]);
    }

    public Call[] Stops() =>
        Array.ConvertAll(Course.StopCalls, call => new Call(
            Course.Stations[call],
            this[Moment.Arrival(call)],
            this[Moment.Departure(call)]
        ));

    public Trip ToTrip(CourseLeg leg)
    {
        var pattern = leg.Pattern;
        var calls = Stops()[
            Array.IndexOf(Course.StopCalls, leg.First)..(Array.IndexOf(Course.StopCalls, leg.Last) + 1)
        ];
        calls[0] = calls[0] with { Arrival = calls[0].Departure };
        calls[^1] = calls[^1] with { Departure = calls[^1].Arrival };
        return new Trip(pattern.TripName(calls[0].Departure), pattern.Line, pattern.Direction, calls)
        {
            Tracks = pattern.Tracks,
        };
    }
}
