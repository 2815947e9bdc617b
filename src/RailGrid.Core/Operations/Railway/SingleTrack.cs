namespace RailGrid.Core;

/// <summary>
/// The sections with one track for both directions: those of <c>single_track.csv</c>, and any that engineering works
/// leave with one.
/// </summary>
internal static class SingleTrack
{
    public static readonly TableShape Shape = new("single_track.csv", ["from", "to"], ["margin_s"]);

    private static readonly TimeRange Always = new(int.MinValue, int.MaxValue);

    /// <param name="letsTrainsMeet">Asked of a station with single track on every side.</param>
    public static SingleSection[] Read(TableCursor row, Network network, Func<int, bool> letsTrainsMeet)
    {
        var found = new OrderedDictionary<Section, SingleSection>();
        var margin = row.Column("margin_s");
        row.ForEachRow(() =>
        {
            var ends = new Section(row.Station(row.Column("from"), network), row.Station(row.Column("to"), network));
            var seconds = row.IsBlank(margin) ? 0 : row.Whole(margin, most: Clock.Hour);
            var sections = SectionsBetween(network, ends)
                ?? throw row.Fault(
                    $"no line runs from {network.Describe(ends)} or back",
                    "Give two stations of one line"
                );

            // A file may well list a section once for each direction.
            foreach (var section in sections)
            {
                if (
                    !found.TryAdd(section, new SingleSection(section, Always, seconds, [], row.Where))
                    && found[section].Margin != seconds
                )
                {
                    throw row.Fault(
                        $"line {found[section].Where.Line} gives {network.Describe(section)} another margin_s",
                        "Keep one of the two"
                    );
                }
            }
        });

        var around = network
            .Track.Sections.SelectMany(EndsOf, (section, station) => (section, station))
            .ToLookup(own => own.station, own => own.section);
        bool IsHalt(int station) =>
            around[station].Count() > 1 && around[station].All(found.ContainsKey) && !letsTrainsMeet(station);
        return
        [
            .. found.Values.Select(single => single with { Halts = Array.FindAll(EndsOf(single.Between), IsHalt) }),
        ];
    }

    /// <summary>With one track out of use, trains can meet only at the two ends.</summary>
    public static IEnumerable<SingleSection> During(Network network, Section ends, TimeRange hours, Location where)
    {
        // Time to set the points and clear the signal.
        const int Margin = 30;

        bool IsInside(int station) => station != ends.From && station != ends.To;
        var sections = SectionsBetween(network, ends)
            ?? throw new InputException(
                where,
                $"no line runs from {network.Describe(ends)} or back",
                "Give two stations of one line"
            );
        return sections.Select(section => new SingleSection(
            section,
            hours,
            Margin,
            Array.FindAll(EndsOf(section), IsInside),
            where
        )
        {
            TrackName = network.Track.UsualTrack(section),
        });
    }

    private static int[] EndsOf(Section section) => [section.From, section.To];

    /// <summary>Those of the track itself, each either way.</summary>
    private static Section[]? SectionsBetween(Network network, Section ends)
    {
        if (network.StationsBetween(ends.From, ends.To) is not { } stations)
            return null;
        var way = new Trip(
            "",
            "",
            0,
            [.. stations.Select((station, call) => new Call(station, call * Clock.Hour, call * Clock.Hour))]
        );
        return [.. network.Track.PassagesOf(way).Select(passage => passage.Section.EitherWay())];
    }
}
