using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What operators call their columns, as <see cref="Names.Key"/> spells it.</summary>
internal static class UsualHeadings
{
    private static readonly string[] Entries = Words(
        "origin entry from tapin tapon checkin touchon boarding start source orig ent in o"
    );
    private static readonly string[] Exits = Words(
        "destination exit to tapout tapoff checkout touchoff alighting end dest ext out d"
    );
    private static readonly string[] PlaceKinds = Words(
        "stationid stationcode stopid id code station stationname stop stopname stn name",
        "stationcomplexid stationcomplexname ptcode"
    );
    private static readonly string[] ServiceDates = Words(
        "servicedate serviceday businessdate businessday operatingdate operatingday trafficday"
    );

    private static readonly string[] Stations = Words(
        "stationid stationcode station stationname stopid stop stopname location"
    );

    /// <summary>Each role's names, best first. Of two roles that could take a column, the earlier does.</summary>
    public static readonly OrderedDictionary<Role, string[]> OfJourneys = new()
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
            "timeperhour interval timeinterval timeband timeslot timeperiod timebin period",
            "datetime timestamp transittimestamp taptime transactiontime hora heure stunde zeit"
        ),
        [Role.End] = Words("end endtime intervalend periodend timeto totime endhour"),
        [Role.EntryTime] = [.. Times(Entries.Except(["from", "start"])), "timein", "entered", "departuretime"],
        [Role.ExitTime] = [.. Times(Exits.Except(["to", "end"])), "timeout", "exited", "arrivaltime"],
        [Role.Card] = Words("cardid card cardno cardnumber ticketid ticket userid mediaid"),
        [Role.Station] = Stations,
        [Role.Tap] = Words(
            "taptype tap inout entryexit eventtype event transactiontype action type direction dealtype status"
        ),
        [Role.Month] = Words("yearmonth monthyear month monat mois mes"),
        [Role.Year] = Words("year jahr annee ano"),
    };

    /// <summary>As <see cref="OfJourneys"/>, for counts at single stations.</summary>
    public static readonly OrderedDictionary<Role, string[]> OfGates = new(
        new Dictionary<Role, string[]>
        {
            [Role.Station] =
            [
                .. Stations,
                .. Words("stationcomplexid stationcomplex ptcode estacion estacao gare stazione bahnhof haltestelle"),
                .. Words("站名 车站 車站 駅名 역명 name code"),
            ],
            [Role.Entries] = GateCounts(
                "entries entry boardings ons in tapin tapins checkins entradas einsteiger 进站 승차"
            ),
            [Role.Exits] = GateCounts(
                "exits exit alightings offs out tapout tapouts checkouts salidas aussteiger 出站 하차"
            ),
        }.Concat(
            OfJourneys.Where(role => role.Key is not (Role.Origin or Role.Destination or Role.Station or Role.Card))
        )
    );

    /// <summary>Such a column's small hours are already under the day whose trains they rode.</summary>
    public static bool IsServiceDate(Column column) => ServiceDates.Contains(Names.Key(column.Name));

    public static bool IsCount(string key) => Counts().Contains(key);

    private static string[] Words(params string[] lists) => [.. lists.SelectMany(list => list.Split(' '))];

    private static string[] GateCounts(string nouns) =>
        [
            .. from form in Words("* *count total* *total average* avg* numberof* daily* total*volume")
            from noun in Words(nouns)
            select form.Replace("*", noun),
        ];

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
