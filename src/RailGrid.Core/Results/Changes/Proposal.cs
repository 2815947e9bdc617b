namespace RailGrid.Core;

/// <summary>Some of a plan's changes that belong together.</summary>
/// <param name="Withdrawn">Of the timetable that the plan starts from.</param>
internal sealed record Proposal(Trip[] Withdrawn, Trip[] Added)
{
    public int Trips => Math.Max(Withdrawn.Length, Added.Length);

    public IEnumerable<Trip> All => Withdrawn.Concat(Added);

    /// <summary>From its first departure to its last.</summary>
    public TimeRange Hours { get; } =
        new(
            Withdrawn.Concat(Added).Min(trip => trip.Origin.Departure),
            Withdrawn.Concat(Added).Max(trip => trip.Origin.Departure)
        );

    public static Proposal Joining(params IReadOnlyList<Proposal> some) =>
        new([.. some.SelectMany(own => own.Withdrawn)], [.. some.SelectMany(own => own.Added)]);

    /// <summary>0 if they overlap.</summary>
    public int SecondsFrom(TimeRange other) => Math.Max(0, Math.Max(Hours.From - other.To, other.From - Hours.To));
}

/// <summary>The two files of a plan's proposals.</summary>
internal static class ProposalSheets
{
    public const string Add = "add";
    public const string Withdraw = "withdraw";

    public static readonly TableShape Steps = new(
        "proposals.csv",
        ["proposal", "text", "trips", "cost_change", "passenger_min_change"],
        []
    );

    public static readonly TableShape Trips = new("proposal_trips.csv", ["proposal", "change", "trip"], []);
}
