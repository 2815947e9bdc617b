namespace RailGrid.Farm;

/// <summary>Charges each job's estimated memory to the silos that it works on, and to no others.</summary>
internal sealed class SiloMemory(SiloLoad[] silos)
{
    private readonly Dictionary<SiloLoad, double> free = silos.ToDictionary(
        silo => silo,
        silo => (double)silo.MemoryBytes
    );
    private readonly Dictionary<SiloLoad, int> jobs = silos.ToDictionary(silo => silo, _ => 0);

    /// <param name="spread">How many silos the job works on.</param>
    public static double Need(Ticket ticket, SiloLoad silo, int spread = 1) =>
        ticket.Size?.Memory(silo.Threads, spread) ?? 0;

    /// <summary>The silos that can run it, the best home first.</summary>
    public IEnumerable<SiloLoad> For(Ticket ticket) =>
        silos
            .Where(silo => silo.Build == ticket.RunsOn)
            .OrderBy(silo => Need(ticket, silo) > free[silo])
            .ThenBy(silo => jobs[silo])
            .ThenByDescending(silo => free[silo]);

    /// <summary>
    /// Null if none has room. A job that is too large for any runs alone on the largest, since the estimate may be
    /// wrong. If it is not, the job is refused there with the reason.
    /// </summary>
    public SiloLoad? HomeFor(Ticket ticket)
    {
        var able = For(ticket).ToList();
        bool HasRoom(SiloLoad silo) =>
            Need(ticket, silo) <= free[silo]
            || (jobs[silo] == 0 && able.TrueForAll(other => other.MemoryBytes <= silo.MemoryBytes));
        return able.Find(HasRoom);
    }

    public void Settle(Ticket ticket, SiloLoad home)
    {
        free[home] -= Need(ticket, home);
        jobs[home]++;
    }

    /// <summary>Lends a settled job every further silo that has room. Returns those, and its home.</summary>
    public List<SiloLoad> Spread(Ticket ticket, SiloLoad home)
    {
        free[home] += Need(ticket, home);
        List<SiloLoad> own = [home];
        double RoomOn(SiloLoad silo) => silo == home ? Math.Max(free[home], Need(ticket, home)) : free[silo];
        foreach (var silo in For(ticket).Except([home]).OrderByDescending(RoomOn))
        {
            // A sweep on more silos has more searches under way, on each of them.
            if (own.Append(silo).All(each => Need(ticket, each, own.Count + 1) <= RoomOn(each)))
                own.Add(silo);
        }
        own.ForEach(silo => free[silo] -= Need(ticket, silo, own.Count));
        return own;
    }
}
