using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

public class WeeklyCheckerTests
{
    private enum Harm
    {
        None,
        Dropped,
        Moved,
        Held,
        Slowed,
        OtherDays,
        Doubled,
    }

    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_checker_agrees_with_the_reference_on_sound_and_spoilt_timetables(int seed)
    {
        using var week = new RandomWeek(seed, trains: 9, steps: 8, periods: 3);
        var sound = Scenarios.Solve("week", Scenarios.Read(week.Root, "week.method=hierarchical")).Plans[0].Timetable;
        foreach (var harm in Enum.GetValues<Harm>())
        {
            var victim = week.Random.Pick(sound);
            var seconds = week.Random.Pick([-600, -60, 30, 60, 120]);
            Trip[] trips = [.. sound.SelectMany(trip => trip == victim ? Spoilt(trip, harm, seconds) : [trip])];
            var file = Path.Combine(week.Root, "spoilt.csv");
            File.WriteAllBytes(
                file,
                CsvWriter.ToBytes(TimetableFile.ToSheet(trips, week.Problem.Scenario.Network, weekly: true))
            );
            var violations = new WeekBruteForce(week.Problem).Check(trips);
            var ours = new Concessions(week.Problem.Plan, trips);
            var theirs = RunningProgram.Reference("week.py", week.Root, file).Json;
            Assert.Equal(theirs["faults"]!.AsArray().Count, CountAsTheReferenceDoes(violations));
            Assert.Equal(
                (
                    (double)theirs["planned_train_days"]!,
                    (double)theirs["cancelled_train_days"]!,
                    (double)theirs["shifted_train_days"]!
                ),
                (ours.PlannedTrainDays, ours.CancelledTrainDays, ours.ShiftedTrainDays)
            );
            Scenarios.AssertClose((double)theirs["extra_dwell_min"]!, ours.ExtraDwellMinutes);
        }
    }

    [Theory]
    [InlineData(
        "line_plan.csv",
        "Aldmoor Brook",
        "Aldmoor Brok",
        "line_plan.csv:2: stop 'Brok' is not on line 'Coast' direction 0"
    )]
    [InlineData(
        "line_plan.csv",
        "Brook Carr",
        "Carr Brook",
        "line_plan.csv:2: stop 'Brook' does not come after 'Carr'"
    )]
    [InlineData("line_plan.csv", "P2,", "P1@3,", "line_plan.csv:3: the name 'P1@3' is already used on line 2")]
    [InlineData("line_plan.csv", "periodic", "hourly", "line_plan.csv:2: mode 'hourly' is not a mode")]
    [InlineData(
        "line_plan.csv",
        "daily,08:00,",
        "daily,08:30,",
        "line_plan.csv:6: period '08:30' is not the start of a period"
    )]
    [InlineData("line_plan.csv", "daily,08:00,", "daily,08:00,Mon", "line_plan.csv:6: days 'Mon' are not all the days")]
    [InlineData(
        "line_plan.csv",
        "daily,10:00,",
        "weekly,10:00,Mon-Sat",
        "direction 0 can leave at the slot 10:00 on Sun"
    )]
    [InlineData(
        "scenario.toml",
        "\"10:00\"]",
        "\"12:00\"]",
        "scenario.toml:14: no mandatory train of line 'Coast' direction 0 can leave at the slot 12:00"
    )]
    [InlineData("scenario.toml", "\"10:00\"]", "\"10:00:30\"]", "is not a whole number of steps")]
    [InlineData("scenario.toml", "[week]", "[week]\nline_plan = \"../plan.csv\"", "is not a plain file name")]
    [InlineData("scenario.toml", "[week]", "[week]\nline_plan = \"other.csv\"", "other.csv: the file is missing")]
    public void A_line_plan_that_cannot_work_is_refused_by_row(
        string file,
        string old,
        string replacement,
        string message
    )
    {
        using var folder = TempFolder.CopyOf(Places.Example("high-speed-week"));
        folder.Edit(file, old, replacement);
        Assert.Contains(
            message,
            Assert.Throws<InputException>(() => new WeekProblem(Scenarios.Read(folder.Root))).Message
        );
    }

    [Fact]
    public void Slots_closer_than_the_headway_are_proved_infeasible()
    {
        var scenario = Scenarios.Example("high-speed-week", "week.mandatory_slots=[\"09:00\", \"09:02\"]");
        Assert.Contains(
            "there is no way for D1, D2 to fill every mandatory slot",
            Assert.Throws<InfeasibleException>(() => Scenarios.Solve("week", scenario)).Message
        );
    }

    [Theory]
    [InlineData(
        0,
        "B to C at 08:12:00: fast overtakes slow at B, which has no passing track: it comes 420 s later, "
            + "and leaves 480 s sooner"
    )]
    [InlineData(1, null)]
    public void A_train_overtakes_only_where_there_is_a_passing_track(int hasPassingTrack, string? description)
    {
        using var folder = new TempFolder();
        folder.Write("scenario.toml", "[period]\nstart = \"08:00\"\nend = \"10:00\"\n");
        folder.Write("stations.csv", $"station,overtaking\nA,0\nB,{hasPassingTrack}\nC,0\n");
        folder.Write("lines.csv", "line,direction,station,run_s,dwell_s\nL,0,A,0,0\nL,0,B,300,0\nL,0,C,300,0\n");
        folder.Write("demand.csv", "origin,destination,passengers\nA,C,1\n");
        var network = Scenarios.Read(folder.Root).Network;
        var fast = network.Patterns[0].TripAt(8 * 3600 + 420) with { Name = "fast" };
        var calls = network.Patterns[0].TripAt(8 * 3600).Calls;
        var slow = new Trip("slow", "L", 0, HeldAtSecondCall(calls, 900));

        var violations = new OvertakingRule(new PassingPlaces(network)).Check(
            new Operation(network, [slow, fast], Recurrence.Weekly)
        );

        Assert.Equal(description, violations.SingleOrDefault()?.Description);
    }

    private static Trip[] Spoilt(Trip trip, Harm harm, int seconds) =>
        harm switch
        {
            Harm.Dropped => [],
            Harm.Moved => [trip with { Calls = [.. trip.Calls.Select(call => call.Shifted(seconds))] }],
            Harm.Held => [trip with { Calls = HeldAtSecondCall(trip.Calls, 120) }],
            Harm.Slowed => [trip with { Calls = [.. trip.Calls[..^1], trip.Calls[^1].Shifted(20)] }],
            Harm.OtherDays => [trip with { Days = Days.Wed }],
            Harm.Doubled => [trip, trip with { Name = "stranger" }],
            _ => [trip],
        };

    private static Call[] HeldAtSecondCall(Call[] calls, int seconds)
    {
        var held = calls[1] with { Departure = calls[1].Departure + seconds };
        return [calls[0], held, .. calls[2..].Select(call => call.Shifted(seconds))];
    }

    /// <summary>
    /// The reference takes a trip that departs from the line plan off the track. The checker leaves it on.
    /// </summary>
    private static int CountAsTheReferenceDoes(List<Violation> violations)
    {
        var ofLinePlan = violations.FindAll(violation => violation.Rule == "line plan");
        var unplanned = ofLinePlan.SelectMany(violation => violation.Trips).ToHashSet();
        return ofLinePlan.Count + violations.Count(violation => !unplanned.Overlaps(violation.Trips));
    }
}
