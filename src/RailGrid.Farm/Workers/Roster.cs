using System.Collections.Concurrent;

namespace RailGrid.Farm;

/// <summary>What this silo last heard of every active one, itself among them.</summary>
internal sealed class Roster(ISiloStatusOracle membership, Health own)
{
    private readonly ConcurrentDictionary<SiloAddress, SiloLoad> heard = [];

    public ICollection<SiloAddress> Active => membership.GetApproximateSiloStatuses(onlyActive: true).Keys;

    public IEnumerable<(SiloAddress Address, SiloLoad Load)> All =>
        from address in Active
        let load = heard.GetValueOrDefault(address)
        where load is not null
        select (address, load);

    /// <summary>Those that are well. If none is, as when the storage is away, work waits where it is.</summary>
    public List<(SiloAddress Address, SiloLoad Load)> Usable
    {
        get
        {
            var all = All.ToList();
            return all.FindAll(silo => silo.Load.Unwell is null) is [_, ..] well ? well : all;
        }
    }

    /// <summary>Null unless this silo is unwell and another is not.</summary>
    public string? ReasonToGiveUp =>
        own.Unwell is { } cause && All.Any(silo => silo.Load.Unwell is null && !IsOwn(silo.Address)) ? cause : null;

    /// <summary>It is not known for as long as a silo has yet to be heard from.</summary>
    public bool IsGone(string build) =>
        build != Build.Id && Active.All(heard.ContainsKey) && !Usable.Exists(silo => silo.Load.Build == build);

    public void Hear(SiloAddress address, SiloLoad load) => heard[address] = load;

    public void ForgetTheDead()
    {
        foreach (var address in heard.Keys.Where(membership.IsDeadSilo))
            heard.TryRemove(address, out _);
    }

    private bool IsOwn(SiloAddress address) => address.Equals(membership.SiloAddress);
}
