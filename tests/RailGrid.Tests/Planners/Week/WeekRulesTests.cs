using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Weekly;

namespace RailGrid.Tests;

public class WeekRulesTests
{
    public static TheoryData<int> Seeds => Scenarios.Seeds(12);

    [Theory]
    [MemberData(nameof(Seeds))]
    public void The_checker_agrees_with_the_reference_on_sound_and_spoilt_timetables(int seed)
    {
        using var week = new RandomWeek(seed, trains: 9, steps: 8, periods: 3);
        var sound = Scenarios.Solve("week", Scenarios.Read(week.Root, "week.method=hierarchical")).Plans[0].Timetable;
        foreach (var harm in Enumerable.Range(0, 7))
        {
            var victim = week.Random.Pick(sound);
            var seconds = week.Random.Pick([-600, -60, 30, 60, 120]);
            Trip[] trips =
            [
                .. sound.SelectMany<Trip, Trip>(trip =>
                    trip != victim
                        ? [trip]
                        : harm switch
                        {
                            0 => [trip],
                            1 => [],
                            2 => [trip with { Calls = [.. trip.Calls.Select(call => call.Shifted(seconds))] }],
                            3 =>
                            [
                                trip with
                                {
                                    Calls =
                                    [
                                        trip.Calls[0],
                                        trip.Calls[1] with
                                        {
                                            Departure = trip.Calls[1].Departure + 120,
                                        },
                                        .. trip.Calls[2..].Select(call => call.Shifted(120)),
                                    ],
                                },
                            ],
                            4 => [trip with { Calls = [.. trip.Calls[..^1], trip.Calls[^1].Shifted(20)] }],
                            5 => [trip with { Days = Days.Wed }],
                            _ => [trip, trip with { Name = "stranger" }],
                        }
                ),
            ];
            var file = Path.Combine(week.Root, "spoilt.csv");
            File.WriteAllBytes(
                file,
                CsvWriter.ToBytes(TimetableFile.ToSheet(trips, week.Problem.Scenario.Network, weekly: true))
            );
            var ours = week.Check(trips);
            var theirs = RunningProgram.Reference("week.py", week.Root, file).Json;
            Assert.Equal(theirs["faults"]!.AsArray().Count, ours.Breaches.Count);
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
}
