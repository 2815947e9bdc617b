namespace RailGrid.Core;

/// <summary>A first train that is later than today's, or a last journey that is earlier.</summary>
/// <param name="Between">The section, or the origin and destination.</param>
/// <param name="Planned">Null if there is none at all.</param>
internal readonly record struct SpanLoss(Section Between, int Today, int? Planned)
{
    public int? Seconds => Planned is { } time ? Math.Abs(time - Today) : null;
}

/// <summary>The trainsets that spend the night at a station.</summary>
/// <param name="Room">Null without stabling.</param>
internal readonly record struct Overnight(int Station, int Today, int Planned, int PlannedAtEnd, int? Room);

/// <summary>What a plan changes against today, for passengers and for the depots.</summary>
internal sealed class ServiceChanges
{
    /// <param name="isWholeDay">False for a plan of some hours, whose first and last trains are not the day's.</param>
    public ServiceChanges(Scenario scenario, Operation today, Operation plan, bool isWholeDay = true)
    {
        Network = scenario.Network;
        IsWholeDay = isWholeDay;
        Lines = [.. Network.Patterns.Zip(LineFigures.Of(today), LineFigures.Of(plan))];
        if (!isWholeDay)
            return;

        var firstTrains = today
            .Span.FirstTrains()
            .Select(hop => new Section(hop.Origin, hop.Target))
            .Select(section => new SpanLoss(
                section,
                today.Span.FirstTrainOver(section) ?? 0,
                plan.Span.FirstTrainOver(section)
            ))
            .ToList();
        Sections = firstTrains.Count;
        LaterFirstTrains = WorstFirst(firstTrains.Where(train => !(train.Planned <= train.Today)));

        var lastJourneys = today
            .Span.LastDepartures()
            .Select(last => new SpanLoss(
                new Section(last.Origin, last.Destination),
                last.Time,
                plan.Span.LastJourneysTo[last.Destination].From(last.Origin)
            ))
            .ToList();
        Pairs = lastJourneys.Count;
        EarlierLastJourneys = WorstFirst(lastJourneys.Where(journey => !(journey.Planned >= journey.Today)));
        Nights = NightsOf(today.Circulation, plan.Circulation, scenario.Operating.Stabling);
    }

    public Network Network { get; }

    public bool IsWholeDay { get; }

    public (Pattern Pattern, LineFigures Today, LineFigures Planned)[] Lines { get; }

    /// <summary>Those that run today, and in neither direction in the plan.</summary>
    public IEnumerable<string> Withdrawn =>
        Lines
            .GroupBy(line => line.Pattern.Line)
            .Where(ways => ways.Any(way => way.Today.Trips > 0) && ways.All(way => way.Planned.Trips == 0))
            .Select(ways => ways.Key);

    /// <summary>Those that have a train today.</summary>
    public int Sections { get; }

    /// <summary>Of stations, that a journey joins today.</summary>
    public int Pairs { get; }

    /// <summary>The worst first, as are the last journeys.</summary>
    public SpanLoss[] LaterFirstTrains { get; } = [];

    public SpanLoss[] EarlierLastJourneys { get; } = [];

    public Overnight[] Nights { get; } = [];

    /// <summary>Today's trips that a plan for the period would replace.</summary>
    public static Operation TodayInPeriod(Scenario scenario, IReadOnlyList<Trip> trips, Circulation? circulation)
    {
        var period = scenario.Period;
        return new Operation(
            scenario.Network,
            [.. trips.Where(trip => period.Contains(trip.Origin.Departure))],
            Recurrence.Once
        )
        {
            Circulation = circulation,
        };
    }

    private static SpanLoss[] WorstFirst(IEnumerable<SpanLoss> losses) =>
        [.. losses.OrderByDescending(loss => loss.Seconds ?? int.MaxValue)];

    private static Overnight[] NightsOf(Circulation? today, Circulation? plan, Stabling? stabling)
    {
        var before = today?.Starting() ?? [];
        var after = plan?.Starting() ?? [];
        var ending = plan?.Duties.CountBy(duty => duty[^1].Destination.Station).ToDictionary() ?? [];
        var stations = (stabling?.Places ?? []).Union(before.Keys.Union(after.Keys).Union(ending.Keys).Order());
        return
        [
            .. stations.Select(station => new Overnight(
                station,
                before.GetValueOrDefault(station),
                after.GetValueOrDefault(station),
                ending.GetValueOrDefault(station),
                stabling?.RoomAt(station)
            )),
        ];
    }
}
