using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What operators call their columns, as <see cref="Names.Key"/> spells it.</summary>
internal static class UsualHeadings
{
    private static readonly string[] Entries = Words(
        "origin entry from tapin tapon checkin touchon boarding start source orig in o"
    );
    private static readonly string[] Exits = Words(
        "destination exit to tapout tapoff checkout touchoff alighting end dest out d"
    );
    private static readonly string[] PlaceKinds = Words(
        "stationid stationcode stopid id code station stationname stop stopname stn name",
        "stationcomplexid stationcomplexname"
    );
    private static readonly string[] ServiceDates = Words(
        "servicedate serviceday businessdate businessday operatingdate operatingday trafficday"
    );

    /// <summary>Each role's names, best first. Of two roles that could take a column, the earlier does.</summary>
    public static readonly OrderedDictionary<Role, string[]> ByRole = new()
    {
        [Role.Origin] = [.. Places(Entries), .. Words("origin from entry source orig o origen origine origem von")],
        [Role.Destination] = [.. Places(Exits), .. Words("destination to exit target dest d destino nach ziel")],
        [Role.Passengers] =
        [
            .. Counts(),
            .. Words("count demand flow volume exits entries boardings total value number num cnt quantity qty n"),
            .. Words("pasajeros viajes voyageurs fahrgaste"),
        ],
        [Role.Date] =
        [
            .. ServiceDates,
            .. Words("date traveldate tripdate journeydate transactiondate entrydate tapindate exitdate fecha datum"),
        ],
        [Role.Day] = Words("dayofweek weekday dow daytype dayname day days"),
        [Role.Time] = Words(
            "start starttime intervalstart periodstart timefrom fromtime hourofday hour hr starthour time timeofday",
            "interval timeinterval timeband timeslot timeperiod timebin period",
            "datetime timestamp transittimestamp taptime transactiontime hora heure stunde zeit"
        ),
        [Role.End] = Words("end endtime intervalend periodend timeto totime endhour"),
        [Role.EntryTime] = [.. Times(Entries.Except(["from", "start"])), "timein", "entered", "departuretime"],
        [Role.ExitTime] = [.. Times(Exits.Except(["to", "end"])), "timeout", "exited", "arrivaltime"],
        [Role.Card] = Words("cardid card cardno cardnumber ticketid ticket userid mediaid"),
        [Role.Station] = Words("stationid stationcode station stationname stopid stop stopname location"),
        [Role.Tap] = Words("taptype tap inout entryexit eventtype event transactiontype action type direction"),
    };

    /// <summary>Such a column's small hours are already under the day whose trains they rode.</summary>
    public static bool IsServiceDate(Column column) => ServiceDates.Contains(Names.Key(column.Name));

    private static string[] Words(params string[] lists) => [.. lists.SelectMany(list => list.Split(' '))];

    /// <summary>A single letter with a short kind, as in "oid", could mean anything.</summary>
    private static IEnumerable<string> Places(string[] ends) =>
        from kind in PlaceKinds
        from end in ends
        where end.Length > 1 || kind.Length > 4
        from name in new[] { end + kind, kind + end }
        select name;

    private static IEnumerable<string> Times(IEnumerable<string> ends) =>
        from end in ends
        from kind in Words("time datetime timestamp ts at hour")
        let name = end + kind
        where name.Length > 4
        select name;

    /// <summary>A singular alone, such as "trip", is an id and no count.</summary>
    private static IEnumerable<string> Counts()
    {
        var plurals = Words("passengers ridership riders trips journeys pax");
        var singulars = Words("passenger trip journey rider");
        var forms = Words("* *count numberof* noof* num* total* average* avg* estimatedaverage* estimated*");
        var names = plurals.Concat(singulars).SelectMany(noun => forms.Select(form => form.Replace("*", noun)));
        return names.Except(singulars);
    }
}
