namespace RailGrid.Farm;

/// <summary>Where a job may work for now, and in whose name. The queue changes it as other jobs come and go.</summary>
/// <param name="Silos">Those with memory for it. Null for any.</param>
/// <param name="Home">The one for its coordinator. Null for any of them.</param>
[GenerateSerializer, Immutable, Alias("allotment")]
internal sealed record Allotment(
    [property: Id(0)] Share Share,
    [property: Id(1)] string Build,
    [property: Id(2)] string[]? Silos = null,
    [property: Id(3)] string? Home = null
)
{
    /// <summary>Of a job that has the farm to itself.</summary>
    public static readonly Allotment Sole = new(Share.Sole, Farm.Build.Id);

    /// <summary>Those of its silos that take work now.</summary>
    public List<(SiloAddress Address, SiloLoad Load)> In(Roster roster) =>
        roster.Usable.FindAll(silo => silo.Load.Build == Build && Silos?.Contains(silo.Load.Address) != false);
}
