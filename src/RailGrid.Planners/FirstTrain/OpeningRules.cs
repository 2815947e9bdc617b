using RailGrid.Core;

namespace RailGrid.Planners.FirstTrain;

/// <summary>
/// The values a plan may take, its deviation from today, and its conflicts. A plan is the paper's chromosome, in
/// seconds: every pattern's first departure, then every pattern's headway.
/// </summary>
internal sealed class OpeningRules
{
    private readonly Network network;
    private readonly Separation separation;

    /// <summary>
    /// For two trains of one line: the differences at which they would be too close, or out of order.
    /// </summary>
    private readonly Dictionary<(int A, int B), TimeRange[]> outOfOrder = [];
    private readonly SharingPair[] sharingPairs;

    /// <param name="openings">Whole lines come before trains that start mid-line.</param>
    public OpeningRules(Scenario scenario, Opening[] openings)
    {
        network = scenario.Network;
        Lines = Array.FindAll(openings, opening => !opening.StartsMidLine);
        Openings = openings;
        Step = scenario.Get(FirstTrainSettings.Step);
        Today = [.. openings.Select(opening => opening.Departure), .. openings.Select(opening => opening.Headway)];
        Limits = new OpeningLimits(scenario, Lines);
        Values = [.. openings.Select(Limits.FirstDepartures), .. openings.Select(Limits.Headways)];
        FreeGenes = [.. Enumerable.Range(0, Values.Length).Where(gene => Values[gene].Length > 1)];
        Until = LastConnection();

        var patterns = Array.ConvertAll(openings, opening => opening.Pattern);
        separation = new Separation(patterns, scenario);
        KeepOrderOfEachLine();
        sharingPairs = [.. SharingPairs()];
        SharesTrack = Array.Exists(sharingPairs, pair => pair.A != pair.B);
        CommonHeadways = FindCommonHeadways();
    }

    public Opening[] Openings { get; }

    /// <summary>The first of <see cref="Openings"/>: those that run at a headway.</summary>
    public Opening[] Lines { get; }

    public OpeningLimits Limits { get; }

    /// <summary>Of patterns.</summary>
    public int Count => Openings.Length;

    /// <summary>A pattern's number is also the gene of its first departure.</summary>
    public IEnumerable<int> Patterns => Enumerable.Range(0, Count);

    /// <summary>Of the grid, in seconds.</summary>
    public int Step { get; }

    public int[] Today { get; }

    /// <summary>For each gene, rising.</summary>
    public int[][] Values { get; }

    /// <summary>Those with more than one value.</summary>
    public int[] FreeGenes { get; }

    /// <summary>Headways to try for all patterns at once, rising.</summary>
    public int[] CommonHeadways { get; }

    /// <summary>
    /// A plan's trains leave until then: long enough for every first train, at its last stop, to have its connection.
    /// </summary>
    public int Until { get; }

    public double PlanCount => Values.Aggregate(1.0, (count, values) => count * values.Length);

    /// <summary>Whether any two patterns do.</summary>
    public bool SharesTrack { get; }

    public string NameOf(Opening opening)
    {
        var line = $"{opening.Pattern.Line}/{opening.Pattern.Direction}";
        return opening.StartsMidLine ? $"{line} from {network.Stations[opening.Pattern.Calls[0].Station].Name}" : line;
    }

    public int HeadwayGene(int pattern) => Count + pattern;

    public int PatternOf(int gene) => gene % Count;

    public Departures DeparturesOf(int[] plan, int pattern) =>
        Departures.Until(plan[pattern], plan[HeadwayGene(pattern)], Until);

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
        foreach (var (a, b, forbidden) in sharingPairs)
        {
            if (Clash(plan, a, b, forbidden))
                clashes++;
        }
        return clashes;
    }

    public bool Clash(int[] plan, int a, int b) => Clash(plan, a, b, Forbidden(a, b));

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
        var lines = Patterns.Take(Lines.Length);
        int[][] wishes = [.. lines.Select(pattern => DeparturesNearest(pattern, Today[pattern]).ToArray())];
        if (Phasing.Find(separation, headway, wishes) is not { } departures)
            return null;
        int[] plan =
        [
            .. departures,
            .. Today[Lines.Length..Count],
            .. Patterns.Select(pattern => Nearest(HeadwayGene(pattern), headway)),
        ];

        // From the last of each line forwards, so that each makes way for those behind it.
        var placed = lines.ToList();
        foreach (var train in Patterns.Skip(Lines.Length).Reverse())
        {
            if (!TryPlace(plan, train, placed))
                return null;
            placed.Add(train);
        }
        return plan;
    }

    /// <summary>Moves a first train to the nearest time that is clear of some others, if there is one.</summary>
    public bool TryPlace(int[] plan, int pattern, List<int> others)
    {
        bool IsClearOfThem() => !others.Exists(other => Clash(plan, pattern, other));

        if (IsClearOfThem())
            return true;
        var wanted = plan[pattern];
        foreach (var time in DeparturesNearest(pattern, wanted))
        {
            plan[pattern] = time;
            if (IsClearOfThem())
                return true;
        }
        plan[pattern] = wanted;
        return false;
    }

    /// <summary>A pattern's allowed first departures, by their distance from a time.</summary>
    public IEnumerable<int> DeparturesNearest(int pattern, int time) =>
        Values[pattern].OrderBy(departure => Math.Abs(departure - time));

    /// <summary>Of a gene's values. A tie goes to the lower.</summary>
    public int Nearest(int gene, int seconds)
    {
        var values = Values[gene];
        var place = Array.BinarySearch(values, seconds);
        if (place >= 0)
            return seconds;
        var firstAbove = ~place;
        var below = values[Math.Max(firstAbove - 1, 0)];
        var above = values[Math.Min(firstAbove, values.Length - 1)];
        return seconds - below <= above - seconds ? below : above;
    }

    private TimeRange[] Forbidden(int a, int b) =>
        outOfOrder.Count > 0 && outOfOrder.TryGetValue((a, b), out var own) ? own : separation.Forbidden(a, b);

    private void KeepOrderOfEachLine()
    {
        foreach (var ahead in Patterns.Skip(Lines.Length))
        {
            foreach (var behind in Patterns.Where(other => Openings[ahead].IsAheadOf(Openings[other])))
            {
                if (!ShareTrack(ahead, behind))
                    continue;
                var abreast = Openings[ahead].Offset - Openings[behind].Offset;
                var tooClose = Math.Min(abreast, separation.Forbidden(ahead, behind)[0].From);
                outOfOrder[(ahead, behind)] = [new TimeRange(tooClose, Clock.Latest)];
                outOfOrder[(behind, ahead)] = [new TimeRange(-Clock.Latest, -tooClose)];
            }
        }
    }

    private bool Clash(int[] plan, int a, int b, TimeRange[] forbidden)
    {
        var ours = DeparturesOf(plan, a);
        return a == b ? ours.ClashAmongThemselves(forbidden) : ours.Clash(DeparturesOf(plan, b), forbidden);
    }

    /// <summary>
    /// The first pattern's stand for all, unless lines have limits of their own. Then those that share track must
    /// agree.
    /// </summary>
    private int[] FindCommonHeadways()
    {
        var ofFirst = Values[HeadwayGene(0)];
        var ofLines = Array.FindAll(sharingPairs, pair => pair.A != pair.B && pair.B < Lines.Length);
        if (!Limits.HeadwaysDiffer || ofLines.Length == 0)
            return ofFirst;
        var sharing = ofLines.SelectMany(pair => new[] { pair.A, pair.B });
        var allowed = sharing.Distinct().Select(pattern => Values[HeadwayGene(pattern)]).ToList();
        var common = Array.FindAll(allowed[0], headway => allowed.TrueForAll(own => own.Contains(headway)));
        return common.Length > 0 ? common : allowed[0];
    }

    private int LastConnection()
    {
        var lastArrival = Patterns.Max(pattern => Values[pattern][^1] + Openings[pattern].Pattern.Duration());
        var stationWalks = network.Stations.Select(station => station.Walk);
        var longestWalk = stationWalks
            .Concat(network.Transfers.Select(transfer => transfer.Walk))
            .Where(walk => walk != Transfer.Forbidden)
            .Max();
        var longestHeadway = Patterns.Take(Lines.Length).Max(pattern => Values[HeadwayGene(pattern)][^1]);
        return lastArrival + longestWalk + longestHeadway;
    }

    private IEnumerable<SharingPair> SharingPairs()
    {
        for (var a = 0; a < Count; a++)
        {
            for (var b = a; b < Count; b++)
            {
                if (ShareTrack(a, b))
                    yield return new SharingPair(a, b, Forbidden(a, b));
            }
        }
    }

    /// <summary>Two patterns whose trains could clash, or one pattern twice.</summary>
    private readonly record struct SharingPair(int A, int B, TimeRange[] Forbidden);
}
