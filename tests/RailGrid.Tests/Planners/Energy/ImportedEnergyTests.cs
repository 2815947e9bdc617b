using System.Text.Json.Nodes;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests.Energy;

/// <summary>From a feed with a usual flaw to a plan for one hour that fits into its day.</summary>
public class ImportedEnergyTests
{
    private static readonly string[] OneHour =
    [
        "period.start=08:00",
        "period.end=09:00",
        "energy.starts=1",
        "energy.restart_rounds=0",
    ];
    private static readonly string[] StrongTrain =
    [
        "energy.max_speed_kmh=130",
        "energy.acceleration=1.3",
        "energy.braking=1.3",
    ];

    [Fact]
    public void Without_shapes_the_distances_come_from_the_stops()
    {
        using var metro = new ImportedCase("energy-no-shapes");

        metro.Solve("energy", [.. OneHour, .. StrongTrain]);

        Assert.Contains("their km run straight from stop to stop", metro.ImportNotes);
        AssertFitsItsDay(metro);
    }

    [Fact]
    public void A_trip_that_overtakes_is_kept_in_order()
    {
        using var metro = new ImportedCase("energy-overtake");

        metro.Solve("energy", OneHour);

        Assert.Contains("1 trips overtake another between stations", metro.ImportNotes);
        Assert.Contains("kept in order behind it: 1.", metro.Notes);
        Assert.Equal((0, 4), ((int)metro.Plan["conflicts"]!, (int)metro.Result["today"]!["conflicts"]!));
        AssertFitsItsDay(metro);
    }

    [Fact]
    public void An_assumed_dwell_gives_way_to_the_run_before_it()
    {
        using var metro = new ImportedCase("energy-whole-minutes");

        metro.Solve("energy", [.. OneHour, .. StrongTrain]);

        Assert.Contains("194 assumed dwells are shortened", metro.ImportNotes);
        AssertFitsItsDay(metro);
    }

    [Fact]
    public void Any_timetable_can_stand_in_for_todays()
    {
        using var metro = new ImportedCase("energy-no-shapes");
        var rows = File.ReadAllLines(Path.Combine(metro.Scenario, "timetable.csv"));
        File.WriteAllLines(metro["other.csv"], [rows[0], .. rows.Skip(1).Select(row => $"other-{row}")]);

        metro.Solve("energy", [.. OneHour, $"--timetable={metro["other.csv"]}"]);

        var calls = Sheet(metro.FileOfPlan("whole_day.csv"));
        Assert.Equal(rows.Length - 1, calls.Count(call => call["trip"].StartsWith("other-", StringComparison.Ordinal)));
    }

    private static void AssertFitsItsDay(ImportedCase metro)
    {
        JsonNode Judged(string timetable) =>
            InProcess
                .RailGrid(
                    "evaluate",
                    metro.Scenario,
                    "--timetable",
                    timetable,
                    "--set",
                    "passengers.ride_weight=1",
                    "--set",
                    "passengers.excess_ride_weight=0",
                    "--json"
                )
                .Succeeded()
                .Json;

        var todays = Path.Combine(metro.Scenario, "timetable.csv");
        var today = Judged(todays);
        var planned = Judged(metro.FileOfPlan("whole_day.csv"));
        Assert.Equal((double)planned["passenger_min"]!, (double)metro.Plan["passenger_min"]!, 0.01);
        Assert.InRange((double)planned["passenger_min"]! / (double)today["passenger_min"]!, 0.9, 1.0025);
        Assert.InRange((double)planned["conflicts"]!, 0, (double)today["conflicts"]!);
        Assert.InRange((double)planned["trainsets"]!, 1, (double)today["trainsets"]!);
        Assert.InRange((double)metro.Plan["energy_kwh"]! / (double)metro.Result["today"]!["energy_kwh"]!, 0.8, 0.999);

        static string[] OutsideTheHour(string timetable) =>
            [
                .. Sheet(timetable)
                    .Where(call => call["arrival"][..5] is not (['0', '8', ..] or ['0', '9', ':', '0', _] or "07:59"))
                    .Select(call => $"{call["trip"]} {call["station"]} {call["arrival"]} {call["departure"]}"),
            ];
        Assert.Equal(OutsideTheHour(todays), OutsideTheHour(metro.FileOfPlan("whole_day.csv")));
        RunningProgram.Reference("energy.py", metro.Scenario, metro.Out).Succeeded();
    }
}
