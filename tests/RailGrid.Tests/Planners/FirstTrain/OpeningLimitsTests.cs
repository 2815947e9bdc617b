using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.FirstTrain;

namespace RailGrid.Tests.FirstTrain;

/// <summary>On two synthetic lines, which today both start at 06:00 and run every 10 minutes. P feeds Q at B.</summary>
public sealed class OpeningLimitsTests : IDisposable
{
    private const string Limits = "line,first_departure,min_headway_s,max_headway_s,days\n";
    private const int Six = 6 * Clock.Hour;
    private readonly TempFolder folder = new();

    public OpeningLimitsTests()
    {
        folder.Write("scenario.toml", "[period]\nstart = \"05:00\"\nend = \"08:00\"\nday = \"Tue\"");
        folder.Write("stations.csv", "station,walk_s\nA,\nB,60\nC,");
        folder.Write(
            "lines.csv",
            "line,direction,station,run_s,dwell_s\nP,0,A,0,0\nP,0,B,120,0\nQ,0,B,0,0\nQ,0,C,120,0"
        );
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,100");
        var network = Read().Network;
        var times = Departures.Until(Six, 600, Six + Clock.Hour).Times();
        Trip[] trips = [.. network.Patterns.SelectMany(pattern => times.Select(pattern.TripAt))];
        File.WriteAllBytes(folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, network)));
    }

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("06:02", 120)]
    [InlineData("05:55", -300)]
    [InlineData("07:00", 600)]
    [InlineData("05:30", 600)]
    public void A_first_departure_closes_the_window_unless_that_would_empty_it(string first, int latest)
    {
        folder.Write("line_limits.csv", $"{Limits}P,{first},,,");

        var notes = Scenarios.Solve("first-train", Read()).ForAnyPlan;

        Assert.Equal(Six + latest, Rules().Values[0][^1]);
        Assert.Equal(first == "05:30", notes.Any(note => note.Contains("is not kept for P")));
    }

    [Fact]
    public void A_stated_window_stands_and_a_line_of_other_days_is_left_out()
    {
        folder.Write("line_limits.csv", $"{Limits}P,06:00,,,\nQ,,,,Sun");
        folder.Write(
            "first_trains.csv",
            "line,direction,departure,headway_s,earliest,latest\nP,0,06:00,600,05:55,06:05\nQ,0,06:00,600,05:55,06:05"
        );

        var rules = Rules();

        Assert.Equal("P", rules.Openings.Single().Pattern.Line);
        Assert.Equal(Six + 300, rules.Values[0][^1]);
    }

    [Theory]
    [InlineData("250,400", 300, 400)]
    [InlineData("450,450", 450, 450)]
    [InlineData("60,86400", 60, 1500)]
    [InlineData("7200,86400", 7200, 8100)]
    public void Own_headways_replace_the_settings_and_stay_near_todays(string limits, int shortest, int longest)
    {
        folder.Write("line_limits.csv", $"{Limits}Q,,{limits},");
        var rules = Rules();
        var headways = rules.Values[rules.HeadwayGene(1)];

        var solution = Scenarios.Solve("first-train", Read("search.evaluations=2000"));

        Assert.Equal((shortest, longest), (headways[0], headways[^1]));
        Assert.Contains(LineLimits.NoteOn(["Q"]), solution.ForAnyPlan);
    }

    [Theory]
    [InlineData("900,", "above first_train.max_headway_s (600)")]
    [InlineData(",60", "below first_train.min_headway_s (120)")]
    public void Contradictory_limits_are_refused_at_their_row(string limits, string cause)
    {
        folder.Write("line_limits.csv", $"{Limits}Q,,{limits},");
        var fault = Assert.Throws<InputException>(Rules).Faults.Single();
        Assert.Equal(new Location("line_limits.csv", 2), fault.Where);
        Assert.Contains(cause, $"{fault.Cause}");
    }

    [Theory]
    [InlineData("05:55,,")]
    [InlineData(",,300")]
    public void The_checker_holds_a_timetable_to_a_lines_own_limits(string limits)
    {
        folder.Write("line_limits.csv", $"{Limits}Q,{limits},");
        var scenario = Read();
        var today = new Operation(scenario.Network, scenario.Today(), Recurrence.Once);

        var violations = FirstTrainLayout.Checker(new FirstTrainProblem(scenario)).Check(today);

        Assert.Equal(["line service"], violations.Select(violation => violation.Rule).Distinct());
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("fast", false)]
    public void Lines_on_different_tracks_of_a_section_do_not_clash(string track, bool clash)
    {
        File.Delete(folder["timetable.csv"]);
        folder.Write(
            "lines.csv",
            $"line,direction,station,run_s,dwell_s,track\nP,0,A,0,0,\nP,0,C,120,0,\nQ,0,A,0,0,\nQ,0,C,120,0,{track}"
        );
        folder.Write(
            "first_trains.csv",
            "line,direction,departure,headway_s,earliest,latest\nP,0,06:00,600,06:00,06:00\nQ,0,06:00,600,06:00,06:00"
        );
        var rules = Rules();
        Assert.Equal(clash, rules.Clashes(rules.Today) > 0);
    }

    [Fact]
    public void Later_first_trains_are_named_with_their_delay()
    {
        var changes = new FirstTrainChanges(Rules(), [Six - 60, Six + 120, 600, 600]);

        Assert.Equal(
            "First trains: 1 of 2 leaves later than today: Q/0 by 2 min (06:02 for 06:00).",
            changes.Sentence()
        );
        Assert.Equal([0, 120], changes.ToJson()["lines"]!.AsArray().Select(line => (int)line!["later_s"]!));
    }

    [Fact]
    public void A_result_says_what_its_recommended_plan_changes()
    {
        var solution = Scenarios.Solve("first-train", Read());

        var firstTrains = solution.Plans[solution.Recommended].Csv("first_trains.csv");
        Assert.Contains((string)solution.Changes!["summary"]![0]!, solution.Notes);
        Assert.All(solution.Changes["lines"]!.AsArray(), line =>
            Assert.Contains($"{line!["line"]},0,{line["first"]},{line["headway_s"]},", firstTrains)
        );
    }

    private Scenario Read(params string[] settings) => Scenarios.Read(folder.Root, settings);

    private OpeningRules Rules() => new FirstTrainProblem(Read()).Rules;
}
