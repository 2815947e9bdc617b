using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The values a plan may take, its deviation from today, and its conflicts. A plan is the paper's chromosome, in
/// seconds: every pattern's first departure, then every pattern's headway.
/// </summary>
internal sealed class OpeningRules
{
    private const int MostValues = 10_000;
    private readonly (int A, int B, TimeRange[] Forbidden)[] sharingTrack;
    private readonly Separation separation;

    public OpeningRules(Scenario scenario, Opening[] openings)
    {
        Openings = openings;
        Today = [.. openings.Select(opening => opening.Departure), .. openings.Select(opening => opening.Headway)];
        var settings = scenario.Settings;
        var step = Step = scenario.Get(FirstTrainSettings.Step);
        var held = scenario.Get(FirstTrainSettings.Fixed);
        if (settings.Has(FirstTrainSettings.MaxHeadway))
            settings.RequireOrder(FirstTrainSettings.MinHeadway, FirstTrainSettings.MaxHeadway);

        // The default limits give way to today's headways; limits that the user set do not.
        int least = settings.Get(FirstTrainSettings.MinHeadway);
        int most = settings.Get(FirstTrainSettings.MaxHeadway);
        if (!settings.Has(FirstTrainSettings.MaxHeadway))
            most = Math.Max(Math.Max(least, most), openings.Max(opening => opening.Headway));
        int[] Grid(int from, int to, int today) =>
            (to - from) / step < MostValues
                ?
                [
                    .. Enumerable
                        .Range(0, (to - from) / step + 1)
                        .Select(k => from + k * step)
                        .Union(today >= from && today <= to ? [today] : [])
                        .Order(),
                ]
                : throw new InputException(
                    settings.Where(FirstTrainSettings.Step),
                    $"a window or a range of headways has more than {MostValues:N0} steps",
                    "Raise first_train.step_s"
                );
        Values =
        [
            .. openings.Select(opening =>
                held == "departures" ? [opening.Departure] : Grid(opening.Earliest, opening.Latest, opening.Departure)
            ),
            .. openings.Select(opening => held == "headways" ? [opening.Headway] : Grid(least, most, opening.Headway)),
        ];

        var longestWalk = scenario
            .Network.Stations.Select(station => station.Walk)
            .Concat(scenario.Network.Transfers.Select(transfer => transfer.Walk))
            .Max();
        Until =
            openings.Select((opening, p) => Values[p][^1] + opening.Pattern.Duration()).Max()
            + longestWalk
            + Values[Count..].Max(headways => headways[^1]);
        separation = new Separation(
            [.. openings.Select(opening => opening.Pattern)],
            scenario.Get(ScenarioSettings.SafetyHeadway)
        );
        sharingTrack =
        [
            .. from a in Enumerable.Range(0, Count)
            from b in Enumerable.Range(a, Count - a)
            where separation.Forbidden(a, b).Length > 0
            select (a, b, separation.Forbidden(a, b)),
        ];
    }

    public Opening[] Openings { get; }

    /// <summary>Of patterns.</summary>
    public int Count => Openings.Length;

    public int Step { get; }

    public int[] Today { get; }

    /// <summary>For each gene, rising.</summary>
    public int[][] Values { get; }

    /// <summary>
    /// A plan's trains leave until then: long enough for every first train, at its last stop, to have its connection.
    /// </summary>
    public int Until { get; }

    public double Plans => Values.Aggregate(1.0, (count, values) => count * values.Length);

    public bool SharesTrack => Array.Exists(sharingTrack, pair => pair.A != pair.B);

    public Departures DeparturesOf(int[] plan, int pattern) =>
        Departures.Until(plan[pattern], plan[Count + pattern], Until);

    public double DeviationMinutes(int[] plan)
    {
        var seconds = 0L;
        for (var gene = 0; gene < plan.Length; gene++)
            seconds += Math.Abs(plan[gene] - Today[gene]);
        return seconds / 60.0;
    }

    /// <summary>Pairs of patterns whose trains break the safety headway.</summary>
    public int Clashes(int[] plan)
    {
        var clashes = 0;
        foreach (var (a, b, forbidden) in sharingTrack)
        {
            if (
                a == b
                    ? DeparturesOf(plan, a).ClashAmongThemselves(forbidden)
                    : DeparturesOf(plan, a).Clash(DeparturesOf(plan, b), forbidden)
            )
            {
                clashes++;
            }
        }
        return clashes;
    }

    public bool Clash(int[] plan, int a, int b) =>
        a == b
            ? DeparturesOf(plan, a).ClashAmongThemselves(separation.Forbidden(a, a))
            : DeparturesOf(plan, a).Clash(DeparturesOf(plan, b), separation.Forbidden(a, b));

    public bool IsClear(int[] plan, int pattern)
    {
        for (var other = 0; other < Count; other++)
        {
            if (ShareTrack(pattern, other) && Clash(plan, pattern, other))
                return false;
        }
        return true;
    }

    public bool ShareTrack(int a, int b) => separation.Forbidden(a, b).Length > 0;

    /// <summary>
    /// A plan near today's in which every pattern has one headway and none clash. Null if none was found.
    /// </summary>
    public int[]? AtOneHeadway(int headway)
    {
        var phases = Phasing.Find(
            separation,
            headway,
            [
                .. Values[..Count]
                    .Select((times, pattern) => times.OrderBy(time => Math.Abs(time - Today[pattern])).ToArray()),
            ]
        );
        return phases is null
            ? null
            : [.. phases, .. Enumerable.Range(Count, Count).Select(gene => Nearest(gene, headway))];
    }

    public int Nearest(int gene, int seconds)
    {
        var values = Values[gene];
        var at = Array.BinarySearch(Values[gene], seconds);
        return at >= 0 ? seconds
            : ~at == values.Length || (~at > 0 && seconds - values[~at - 1] <= values[~at] - seconds) ? values[~at - 1]
            : values[~at];
    }
}
