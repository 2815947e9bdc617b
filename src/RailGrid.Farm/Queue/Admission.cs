namespace RailGrid.Farm;

/// <summary>What a queued job waits for.</summary>
internal sealed record Wait(string Stage, string Note);

/// <summary>
/// Chooses the jobs that may run, and where. Schedules go first, and then users in turn, each with their oldest job.
/// </summary>
internal sealed class Admission
{
    private const int JobsPerSilo = 8;

    /// <summary>Sweeps have a lane of their own, so that they cannot take every place from single jobs.</summary>
    private const int SweepsPerSilo = 2;

    /// <summary>A job below this share of a silo's memory may pass one that waits for more.</summary>
    private const double SmallShare = 0.02;

    private readonly SiloLoad[] silos;
    private readonly SiloMemory memory;
    private readonly List<(Ticket Ticket, SiloLoad? Home)> running = [];
    private bool isShortOfMemory;

    /// <param name="silos">Those that take work.</param>
    /// <param name="earlier">Of the jobs that are followed. Those, and any that have ever started, always run.</param>
    /// <param name="isGone">Tells a build that has left. Its jobs are to be made again, for this one.</param>
    public Admission(
        SiloLoad[] silos,
        IEnumerable<Ticket> open,
        IReadOnlyDictionary<string, Allotment> earlier,
        Func<string, bool> isGone
    )
    {
        this.silos = silos;
        memory = new SiloMemory(silos);
        var hasBegun = open.Select(ticket => isGone(ticket.RunsOn) ? ticket with { Build = Build.Id } : ticket)
            .OrderBy(ticket => ticket.Submitted)
            .ToLookup(ticket => earlier.ContainsKey(ticket.Id) || ticket.Started is not null);
        KeepHomes(hasBegun[true], earlier);
        foreach (var ticket in InFairOrder(hasBegun[false]))
        {
            if ((WaitForAPlace(ticket) ?? Start(ticket)) is { } wait)
                Waits[ticket.Id] = wait;
        }

        // Memory is lent only when all that can run have their homes, so a job gives way to one that comes later.
        foreach (var (ticket, home) in running.OrderBy(job => job.Ticket.Tick is null))
        {
            var own = home is null ? [] : memory.Spread(ticket, home).ConvertAll(silo => silo.Address);
            Allotments[ticket.Id] = new Allotment(ticket.Share, ticket.RunsOn, [.. own], home?.Address);
        }
    }

    /// <summary>Of every job that may run, by its id.</summary>
    public Dictionary<string, Allotment> Allotments { get; } = [];

    /// <summary>Of every other.</summary>
    public Dictionary<string, Wait> Waits { get; } = [];

    private static (string Name, int PerSilo) LaneOf(Ticket ticket) =>
        ticket switch
        {
            { Tick: not null } => ("scheduled jobs", JobsPerSilo),
            { Job.IsSweep: true } => ("sweeps", SweepsPerSilo),
            _ => ("jobs", JobsPerSilo),
        };

    private void KeepHomes(IEnumerable<Ticket> begun, IReadOnlyDictionary<string, Allotment> earlier)
    {
        SiloLoad? Named(Ticket ticket, string? name) => memory.For(ticket).FirstOrDefault(silo => silo.Address == name);
        SiloLoad? HomeOf(Ticket ticket) =>
            Named(ticket, ticket.Status.Silo) ?? Named(ticket, earlier.GetValueOrDefault(ticket.Id)?.Home);
        foreach (var ticket in begun.OrderBy(ticket => HomeOf(ticket) is null))
            Settle(ticket, HomeOf(ticket) ?? memory.For(ticket).FirstOrDefault());
    }

    private void Settle(Ticket ticket, SiloLoad? home)
    {
        running.Add((ticket, home));
        if (home is not null)
            memory.Settle(ticket, home);
    }

    /// <summary>By how many jobs its user would have running before it.</summary>
    private List<Ticket> InFairOrder(IEnumerable<Ticket> waiting) =>
        [
            .. from ofUser in waiting.GroupBy(ticket => ticket.Share.User)
            let begun = running.Count(job => job.Ticket.Share.User == ofUser.Key)
            from own in ofUser.Index()
            orderby own.Item.Tick is null, begun + own.Index, own.Item.Submitted
            select own.Item,
        ];

    /// <summary>Null if there is one. A user who has nothing running in a lane always finds one.</summary>
    private Wait? WaitForAPlace(Ticket ticket)
    {
        if (ticket.Tick is { } tick && running.Exists(job => job.Ticket.Tick?.Schedule == tick.Schedule))
            return new("queued", "It waits for its schedule's previous job to end.");
        if (!Array.Exists(silos, silo => silo.Build == ticket.RunsOn))
            return new("queued", "It waits for a worker.");
        var lane = LaneOf(ticket);
        var inLane = running.FindAll(job => LaneOf(job.Ticket) == lane);
        var own = inLane.Count(job => job.Ticket.Share.User == ticket.Share.User);
        if (own == 0 || inLane.Count < silos.Length * lane.PerSilo)
            return null;
        var whose = ticket.Tick is null ? $", {own} of them for the same user" : "";
        return new("queued", $"It waits for a place: {inLane.Count} {lane.Name} are running{whose}.");
    }

    /// <summary>Returns null if there was memory for it.</summary>
    private Wait? Start(Ticket ticket)
    {
        var home = memory.HomeFor(ticket);
        if (home is not null && (!isShortOfMemory || SiloMemory.Need(ticket, home) < SmallShare * home.MemoryBytes))
        {
            Settle(ticket, home);
            return null;
        }
        isShortOfMemory = true;
        var need = Planners.MemoryNeed.Gigabytes(SiloMemory.Need(ticket, memory.For(ticket).First()));
        return new(
            "waiting for memory",
            home is null
                ? $"It waits for a worker with {need} of memory free."
                : "It waits behind a job that needs more memory than any worker has free."
        );
    }
}
