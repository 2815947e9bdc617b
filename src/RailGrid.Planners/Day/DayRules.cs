using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>The patterns that may run, the grid that their departures lie on, and the limits on them.</summary>
internal sealed class DayRules
{
    public DayRules(Scenario scenario)
    {
        var settings = scenario.Settings;
        var extra = Named(scenario, DaySettings.ExtraLines) ?? [];
        var main = Named(scenario, DaySettings.Lines) ?? [.. scenario.Network.Lines().Except(extra)];
        Patterns =
        [
            .. main.Concat(extra).SelectMany(line => scenario.Network.Patterns.Where(pattern => pattern.Line == line)),
        ];
        Mains = Patterns.Count(pattern => main.Contains(pattern.Line));

        Step = settings.Get(DaySettings.Step);
        First = settings.Get(DaySettings.FirstDeparture) ?? scenario.Start;
        Earliest = Ceiling(scenario.Start);
        Latest = Floor(scenario.End);
        Last = settings.Get(DaySettings.LastDeparture) is { } last ? Ceiling(last) : Latest;
        var safety = settings.Get(ScenarioSettings.SafetyHeadway);
        MinGap = (Math.Max(settings.Get(DaySettings.MinHeadway), safety) + Step - 1) / Step * Step;
        MaxGap = settings.Get(DaySettings.MaxHeadway) / Step * Step;
        RefuseContradictions(scenario, main, extra);

        Separation = new Separation(Patterns, safety);
        Rivals =
        [
            .. Patterns.Select(
                (_, ours) =>
                    Patterns
                        .SelectMany(
                            (_, theirs) =>
                                Separation
                                    .Forbidden(ours, theirs)
                                    .Concat(ours == theirs ? [new TimeRange(1 - MinGap, MinGap - 1)] : [])
                                    .Select(window => (theirs, window))
                        )
                        .ToArray()
            ),
        ];
        Opposite =
        [
            .. Patterns.Select(pattern =>
                Array.FindIndex(Patterns, other => other.Line == pattern.Line && other != pattern)
            ),
        ];
        Turnaround = settings.Get(ScenarioSettings.Turnaround);
        Heads = new int[Patterns.Length];
        Offsets = new int[Patterns.Length];
        for (var pattern = 0; pattern < Patterns.Length; pattern++)
            (Heads[pattern], Offsets[pattern]) = FindHead(pattern);
        Families =
        [
            .. Heads.Select(head =>
                Enumerable.Range(0, Patterns.Length).Where(member => Heads[member] == head).ToArray()
            ),
        ];
    }

    /// <summary>Those of <c>day.lines</c> first.</summary>
    public Pattern[] Patterns { get; }

    /// <summary>How many patterns must run all day.</summary>
    public int Mains { get; }

    public int Step { get; }

    /// <summary>
    /// Each main pattern has a train at or before <see cref="First"/>, and one at or after <see cref="Last"/>.
    /// </summary>
    public int First { get; }

    public int Last { get; }

    /// <summary>No train leaves outside the period.</summary>
    public int Earliest { get; }

    public int Latest { get; }

    public int MinGap { get; }

    public int MaxGap { get; }

    public int Turnaround { get; }

    public Separation Separation { get; }

    /// <summary>
    /// By pattern: differences (its departure − the other's) that are not allowed, its own least headway among them.
    /// </summary>
    public (int Other, TimeRange Forbidden)[][] Rivals { get; }

    /// <summary>The same line the other way, or -1.</summary>
    public int[] Opposite { get; }

    /// <summary>By pattern: the main pattern that it is a short turn of, or itself.</summary>
    public int[] Heads { get; }

    /// <summary>By pattern: a train that leaves at t is on the path of its head's train of t − offset.</summary>
    public int[] Offsets { get; }

    /// <summary>By pattern: all with the same head, the head first.</summary>
    public int[][] Families { get; }

    public int Floor(int time) => First + (int)Math.Floor((double)(time - First) / Step) * Step;

    public int Ceiling(int time) => Floor(time + Step - 1);

    public int Nearest(int time) => Floor(time + Step / 2);

    public Trip[] Trips(int[] genes) => [.. Departures(genes).Select(trip => Patterns[trip.Pattern].TripAt(trip.Time))];

    /// <summary>In the order of the trips' names.</summary>
    public Departure[] Departures(int[] genes) =>
        [
            .. Enumerable
                .Range(0, Patterns.Length)
                .OrderBy(pattern => Separation.NameRank[pattern])
                .SelectMany(pattern =>
                    Chromosome.Times(genes, pattern).ToArray().Select(time => new Departure(pattern, time))
                ),
        ];

    private static string[]? Named(Scenario scenario, Setting<string[]?> setting)
    {
        var names = scenario.Get(setting)?.Distinct().ToArray();
        var known = scenario.Network.Lines();
        return names?.Except(known).FirstOrDefault() is { } unknown
            ? throw new InputException(
                scenario.Settings.Where(setting),
                $"{setting.Key} has '{unknown}', which is not in lines.csv",
                Spelling.Suggest(unknown, known)
            )
            : names;
    }

    private void RefuseContradictions(Scenario scenario, string[] main, string[] extra)
    {
        var settings = scenario.Settings;
        void Refuse(bool wrong, Setting setting, string cause, string fix)
        {
            if (wrong)
                throw new InputException(settings.Where(setting), cause, fix);
        }

        Refuse(main.Length == 0, DaySettings.Lines, "day.lines is empty", "Name at least one line that runs all day");
        Refuse(
            main.Intersect(extra).Any(),
            DaySettings.ExtraLines,
            $"'{main.Intersect(extra).FirstOrDefault()}' is in both day.lines and day.extra_lines",
            "Keep it in one"
        );
        settings.RequireOrder(DaySettings.MinHeadway, DaySettings.MaxHeadway);
        settings.RequireOrder(ScenarioSettings.SafetyHeadway, DaySettings.MaxHeadway);
        Refuse(
            MinGap > MaxGap,
            DaySettings.Step,
            $"no multiple of day.step_s ({Step}) lies between day.min_headway_s or the safety headway, and day.max_headway_s",
            "Lower day.step_s, or widen the range"
        );
        Refuse(
            First < scenario.Start,
            DaySettings.FirstDeparture,
            $"day.first_departure ({Clock.Short(First)}) is before period.start ({Clock.Short(scenario.Start)})",
            "Make it later, or start the period sooner"
        );
        Refuse(
            Last > Latest,
            DaySettings.LastDeparture,
            $"day.last_departure ({Clock.Short(Last)} on the grid of day.step_s) is after period.end ({Clock.Short(scenario.End)})",
            "Make it earlier, or end the period later"
        );
        Refuse(
            First > Last,
            DaySettings.FirstDeparture,
            $"day.first_departure ({Clock.Short(First)}) is after day.last_departure ({Clock.Short(Last)})",
            "Correct one; a time after midnight is written 24:30"
        );
    }

    private (int Head, int Offset) FindHead(int pattern)
    {
        var calls = Patterns[pattern].Calls;
        for (var head = 0; pattern >= Mains && head < Mains; head++)
        {
            var whole = Patterns[head].Calls;
            if (
                whole.Select(call => call.Station).ToArray().AsSpan().IndexOf([.. calls.Select(call => call.Station)])
                is >= 0
                    and var at
            )
            {
                return (head, whole[at].Departure);
            }
        }
        return (pattern, 0);
    }
}
