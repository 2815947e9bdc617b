namespace RailGrid.Core;

/// <summary>The time between two pieces of a duty.</summary>
/// <param name="Ride">Of that, the way to the second. Null if there is none.</param>
/// <param name="Place">Where the driver rests: before the ride, unless only its far end is for breaks.</param>
internal readonly record struct Gap(int Seconds, int? Ride, int Place, bool EndsSpell, bool IsBreak, bool IsSplit)
{
    public int Rest => Seconds - (Ride ?? 0);
}

/// <summary>Where a duty may sign on and off.</summary>
/// <param name="Places">Null for anywhere.</param>
/// <param name="SignsOnAt">One of them.</param>
/// <param name="Ride">From there to its first piece.</param>
internal sealed record Home(int[]? Places, int SignsOnAt, int Ride);

/// <summary>
/// The limits of <c>[crews]</c> in seconds, and what they make of a gap or a base. Shared between threads.
/// </summary>
internal sealed class CrewRules
{
    /// <summary>Of a rule that is off. Sums of it do not overflow.</summary>
    public const int Unlimited = 1 << 27;

    private readonly Rides? rides;
    private readonly int? longestEarlyOrLate;
    private readonly int? earlyBefore;
    private readonly int? lateAfter;
    private readonly int longestDuty;
    private readonly bool endsWhereBegun;

    /// <param name="settings">From <see cref="CrewSettings.InForce"/>.</param>
    public CrewRules(Network network, Settings settings, Piece[] pieces)
    {
        // Minutes may have decimals, and a limit may be met exactly.
        double? Seconds(Setting<double?> setting) =>
            settings.Get(setting) is { } minutes ? Math.Round(minutes * Clock.Minute, 6) : null;
        int Most(Setting<double?> setting) => (int?)Seconds(setting) ?? Unlimited;
        int Least(Setting<double?> setting) => (int)Math.Ceiling(Seconds(setting) ?? 0);

        Network = network;
        Settings = settings;
        Places = new CrewPlaces(network, settings);
        rides = settings.Get(CrewSettings.RideAsPassenger)
            ? new Rides(pieces, (int)(Clock.Minute * settings.Get(CrewSettings.RideAllowance)))
            : null;
        ChangeTrains = Least(CrewSettings.ChangeTrains);
        LongestGap = Most(CrewSettings.LongestGap);
        longestDuty = Most(CrewSettings.LongestDuty);
        longestEarlyOrLate = (int?)Seconds(CrewSettings.LongestEarlyOrLate);
        earlyBefore = settings.Get(CrewSettings.EarlyBefore);
        lateAfter = settings.Get(CrewSettings.LateAfter);
        FewestPieces = settings.Get(CrewSettings.FewestPieces) ?? 0;
        MostDriving = Most(CrewSettings.MostDriving);
        LongestSpell = Most(CrewSettings.LongestSpell);
        ShortestBreak = Least(CrewSettings.ShortestBreak);
        MealBreak = Least(CrewSettings.MealBreak);
        MealAfter = (int?)Seconds(CrewSettings.MealAfter) ?? -1;
        MostBreaks = Most(CrewSettings.MostBreaks);
        endsWhereBegun = settings.Get(CrewSettings.EndWhereBegun);
        BreaksAtHome = settings.Get(CrewSettings.BreakAtOwnBase) && (Places.Bases is not null || endsWhereBegun);
        SignOn = Least(CrewSettings.SignOn);
        SignOff = Least(CrewSettings.SignOff);
        SplitBreak = settings.Has(CrewSettings.SplitBreak) ? Least(CrewSettings.SplitBreak) : Unlimited;
        LongestSplit = Most(CrewSettings.LongestSplit);
    }

    public Network Network { get; }

    public Settings Settings { get; }

    public CrewPlaces Places { get; }

    public int ChangeTrains { get; }

    public int LongestGap { get; }

    public int FewestPieces { get; }

    public int MostDriving { get; }

    public int LongestSpell { get; }

    public int ShortestBreak { get; }

    public int MealBreak { get; }

    /// <summary>-1 if even the shortest duty needs its meal.</summary>
    public int MealAfter { get; }

    public int MostBreaks { get; }

    public bool BreaksAtHome { get; }

    public int SignOn { get; }

    public int SignOff { get; }

    public int SplitBreak { get; }

    public int LongestSplit { get; }

    /// <summary>Whenever it signs on.</summary>
    public int LongestOfAll => Math.Max(longestDuty, longestEarlyOrLate ?? 0);

    /// <summary>Of paid time.</summary>
    public int LongestDuty(int signsOn) =>
        signsOn < earlyBefore || signsOn > lateAfter ? longestEarlyOrLate ?? longestDuty : longestDuty;

    /// <summary>0 to the same place. Null if there is no way, or drivers do not ride.</summary>
    public int? Ride(int from, int to) =>
        from == to ? 0
        : rides?.From(from).TryGetValue(to, out var seconds) == true ? seconds
        : null;

    public Gap Between(in Piece before, in Piece after)
    {
        var seconds = after.Start - before.End;
        var ride = Ride(before.To, after.From);
        var rest = seconds - (ride ?? 0);
        var place = Places.IsForBreaks(before.To) ? before.To : after.From;
        var isSplit = rest >= SplitBreak;
        var endsSpell = isSplit || rest >= ShortestBreak;
        return new Gap(seconds, ride, place, endsSpell, endsSpell && Places.IsForBreaks(place), isSplit);
    }

    /// <summary>
    /// Of a duty whose first piece starts at a place: all bases that have it, or else those of the nearest place to
    /// ride from. Null if there is none.
    /// </summary>
    public Home? HomeOf(int place)
    {
        if (Places.Bases is not { } bases)
            return new Home(endsWhereBegun ? [place] : null, place, 0);
        if (Nearest(bases.SelectMany(own => own), place) is not var (start, ride))
            return null;
        return new Home(
            [.. bases.Where(own => own.Contains(start)).SelectMany(own => own).Distinct().Order()],
            start,
            ride
        );
    }

    /// <summary>
    /// Where a duty signs off after a piece that ends at a place, and its ride there. Null if it cannot.
    /// </summary>
    public (int Place, int Ride)? WayHome(Home home, int place) =>
        home.Places is null ? (place, 0) : Nearest(home.Places, place);

    private (int Place, int Ride)? Nearest(IEnumerable<int> places, int to) =>
        (
            from place in places
            let ride = Ride(to, place)
            where ride is not null
            orderby place != to, ride, place
            select ((int, int)?)(place, ride.Value)
        ).FirstOrDefault();
}
