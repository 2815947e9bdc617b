namespace RailGrid.Farm;

/// <summary>Chooses the jobs that may start: the oldest for which there is a place, and memory.</summary>
/// <param name="silos">Those that have reported their load.</param>
internal sealed class Admission(SiloLoad[] silos)
{
    private const int JobsPerSilo = 8;

    /// <summary>Sweeps have a lane of their own, so that they cannot take every place from single jobs.</summary>
    private const int SweepsPerSilo = 2;

    /// <summary>A job below this share of the memory may pass one that waits for more.</summary>
    private const double SmallShare = 0.02;

    /// <summary>The ids of those that wait for memory, once <see cref="Choose"/> has run.</summary>
    public HashSet<string> ShortOfMemory { get; } = [];

    /// <summary>Those that were running when the queue was last lost are always taken up.</summary>
    public List<Ticket> Choose(IEnumerable<Ticket> open, Func<Ticket, bool> isFollowed)
    {
        var tickets = open.OrderBy(ticket => ticket.Submitted).ToList();
        bool HasBegun(Ticket ticket) => isFollowed(ticket) || ticket.Started is not null;
        var running = tickets.FindAll(HasBegun);
        foreach (var ticket in tickets.Where(ticket => !HasBegun(ticket) && HasPlace(ticket, running)))
        {
            // One job always runs. If it cannot fit even alone, it is refused with the reason.
            var share = ShareOfMemory(ticket);
            var fits = running.Count == 0 || running.Sum(ShareOfMemory) + share <= 1;
            if (fits && (ShortOfMemory.Count == 0 || share < SmallShare))
                running.Add(ticket);
            else
                ShortOfMemory.Add(ticket.Id);
        }
        return running.FindAll(ticket => !isFollowed(ticket));
    }

    /// <summary>A schedule has one job running at a time.</summary>
    private bool HasPlace(Ticket ticket, List<Ticket> running)
    {
        var isSweep = ticket.Job!.IsSweep;
        var places = silos.Length * (isSweep ? SweepsPerSilo : JobsPerSilo);
        return running.Count(other => other.Job!.IsSweep == isSweep) < places
            && !running.Exists(other => other.Tick is { } tick && tick.Schedule == ticket.Tick?.Schedule);
    }

    /// <summary>On the silo where it is largest.</summary>
    private double ShareOfMemory(Ticket ticket) =>
        silos.Max(silo => (ticket.Size?.Memory(silo.Threads, silos.Length) ?? 0) / silo.MemoryBytes);
}
