using System.Text.Json.Nodes;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The operating rules that an import writes. Today's timetable, apart from its conflicts, meets them all.
/// </summary>
internal sealed class ImportedRules
{
    private const int KeepSpan = 5 * Clock.Minute;
    private const int MostLoss = 5 * Clock.Minute;
    private const int MostHold = 3 * Clock.Minute;

    /// <summary>Plans must part the trains that today has too close, which makes some gaps uneven.</summary>
    private const double SpareRoughness = 0.05;

    /// <summary>Many published timetables are rougher than this.</summary>
    private const double LeastRoughness = 0.1;

    /// <summary>Hops times stations: about what the judge gets through in a few seconds.</summary>
    private const double JudgingAfforded = 1.5e8;

    private const int FewestPlans = 4;
    private readonly Network network;
    private readonly Trip[] timetable;
    private readonly List<FoundLine> lines;
    private readonly ServiceLimits limits;
    private readonly TodaysLines todaysLines;
    private readonly TodaysTrainsets trainsets;
    private readonly TodaysPlatforms platforms;

    public ImportedRules(
        Network network,
        List<FoundLine> lines,
        Trip[] timetable,
        Dictionary<string, FeedRun> runs,
        ServiceLimits limits,
        Settings given
    )
    {
        this.network = network;
        this.lines = lines;
        this.timetable = timetable;
        this.limits = limits;
        todaysLines = new TodaysLines(lines, timetable, limits);

        // A block of frequencies is no trainset's.
        var inBlocks = runs.Values.Where(run => run.Source is { Block: not null, Starts: null });
        var blocks = inBlocks.ToDictionary(run => run.Name, run => run.Source.Block ?? "");
        trainsets = new TodaysTrainsets(
            network,
            [.. lines.SelectMany(line => line.Patterns)],
            timetable,
            blocks,
            given
        );
        platforms = new TodaysPlatforms(network, timetable, runs, trainsets);
    }

    /// <summary>Every file that it may write. An earlier one may have been edited.</summary>
    public static IEnumerable<string> Files =>
        new[] { Stabling.Shape, LineLimits.Shape, Standard.Shape, FleetReader.Shape, RunningTimes.Shape }
            .Select(shape => shape.File)
            .Concat(ImportedRailway.Files);

    public IEnumerable<Sheet> Sheets()
    {
        yield return trainsets.StablingSheet(platforms);
        foreach (var sheet in platforms.Sheets())
            yield return sheet;
        yield return todaysLines.Sheet();
        yield return new TodaysGaps(network, timetable, todaysLines, limits).Sheet(lines);
        yield return new TodaysRunningTimes(network, timetable).Sheet();
        if (trainsets.HasOwnFleets)
            yield return trainsets.FleetsSheet();
    }

    public IEnumerable<Phrase> Notes()
    {
        var source = trainsets.HasBlocks
            ? "the feed's blocks begin and end"
            : "the day's trains begin and end, since the feed has no blocks";
        yield return $"Trainsets are stabled at the {trainsets.Places} stations where {source}, "
            + "each with a little more room than today takes. "
            + "Put in your real depots and sidings.";
        yield return "Each line keeps its own hours and days, and its gaps by time of day. "
            + "A gap may grow by half, up to five minutes.";
        yield return $"First trains and last journeys stay within {KeepSpan / Clock.Minute} minutes of today's.";
        yield return $"The mean journey from any station in any hour may get at most {MostLoss / Clock.Minute} minutes "
            + "longer.";
        if (HourlyRepeats.IsClockFace(BusiestDay()))
        {
            yield return $"{HourlyRepeats.Of(BusiestDay()).Share:0%} of today's departures repeat an hour later, "
                + $"so {DaySettings.ClockFace.Named} keeps plans to a clock face too.";
        }
        yield return ImportedSettings.DelaysNote;
        if (trainsets.HasOwnFleets)
            yield return "Lines that share no track have trainsets of their own.";
        yield return "Running times are today's means by hour. No planned trip is quicker, "
            + $"and one may be held for {MostHold / Clock.Minute} minutes in all.";
        foreach (var note in platforms.Notes())
            yield return note;
    }

    public IEnumerable<string> Warnings() =>
        new[] { TimetableDoubts.Imbalance(network, BusiestDay()), TimetableDoubts.Parts(network) }.OfType<string>();

    public void Describe(SettingsText text)
    {
        static JsonArray List(IEnumerable<FoundLine> some) => [.. some.Select(line => JsonValue.Create(line.Name))];

        text.Set(
            ScenarioSettings.Turnaround,
            trainsets.Turnaround,
            trainsets.HasBlocks ? "what three in four turns get in today's blocks" : "assumed"
        );
        text.Set(
            ScenarioSettings.TurnbackBerths,
            trainsets.Berths,
            "trainsets that may stand at a station without stabling"
        );
        if (trainsets.InService is { } inService)
            text.Set(ScenarioSettings.TodaysTrainsets, inService, "the most that the feed's blocks have out at once");
        text.Set(
            ScenarioSettings.KeepSpan,
            KeepSpan,
            "how much later a section may open, and a last journey leave earlier"
        );
        text.Set(
            ScenarioSettings.MaxLoss,
            MostLoss,
            "how much longer the mean journey from a station in an hour may get"
        );
        text.Set(
            DaySettings.Lines,
            List(todaysLines.Main),
            "run all day, on the days and in the hours of line_limits.csv"
        );
        text.Set(
            DaySettings.ExtraLines,
            List(lines.Except(todaysLines.Main)),
            "run when they pay, or when a standard asks for them"
        );
        text.Set(DaySettings.MaxRoughness, MostRoughness(), "how uneven headways may be: a little more than today's");
        if (HourlyRepeats.IsClockFace(BusiestDay()))
            text.Set(DaySettings.ClockFace, true, "today's minutes repeat from hour to hour, and so will a plan's");
        text.Set(DaySettings.MaxHold, MostHold, "assumed: how much longer a trip may stand, at junctions and changes");
        text.Set(ScenarioSettings.ExcessRideWeight, 1, "so that a held train or a roundabout way is no gain");

        var judging = (double)BusiestDay().Sum(trip => trip.Calls.Length) * network.Stations.Length;
        var plans = (int)Math.Max(FewestPlans, Math.Min(int.MaxValue, JudgingAfforded / judging));
        if (plans < Settings.Defaults.Get(DaySettings.MaxPlans))
            text.Set(DaySettings.MaxPlans, plans, "few, since each takes seconds to judge and write");
    }

    private Trip[] BusiestDay() => TripsOn(limits.Day);

    private Trip[] TripsOn(Days day) => Array.FindAll(timetable, trip => trip.Days.Includes(day));

    /// <summary>One limit serves every day, so it goes by the roughest.</summary>
    private double MostRoughness()
    {
        var todays = Week.Each.Max(day => Roughness.Of(network, TripsOn(day)));
        return Math.Clamp(Math.Round(todays + SpareRoughness, 3), LeastRoughness, 2);
    }
}
