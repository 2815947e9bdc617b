using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>A line with a train every half hour, from its feed to a week.</summary>
public sealed class ImportedWeekTests : IDisposable
{
    private readonly ImportedCase line = new("week-bunching", "--line-plan");

    public void Dispose() => line.Dispose();

    [Fact]
    public void Trains_stay_half_an_hour_apart_and_the_judge_agrees_with_the_waiting()
    {
        line.Solve("week");

        var calls = Sheet(line.FileOfPlan("timetable.csv")).Where(call => call["station"] == "C");
        Assert.All(calls.GroupBy(call => call["direction"], call => SyntheticFeed.At(call["departure"][..5])), times =>
            Assert.Equal([1800], times.Order().Zip(times.Order().Skip(1), (first, next) => next - first).Distinct())
        );
        var monday = InProcess
            .RailGrid("evaluate", line.Scenario, "--timetable", line.FileOfPlan("timetable.csv"), "--json")
            .Succeeded()
            .Json;
        Assert.Equal(7 * (double)monday["origin_wait_min"]!, (double)line.Plan["wait_min"]!, 0.1);
        Assert.InRange((double)line.Plan["wait_min"]!, 1, (double)line.Result["today"]!["wait_min"]!);
        Assert.Equal((4, 4), ((int)line.Plan["trainsets"]!, (int)line.Result["today"]!["trainsets"]!));
    }

    [Fact]
    public void Trains_can_be_held_near_todays_minutes_and_check_knows_when_they_are_not()
    {
        line.Solve("week");
        Outcome Check() =>
            InProcess.RailGrid(
                "check",
                line.Scenario,
                "--timetable",
                line.FileOfPlan("timetable.csv"),
                "--set",
                "week.near_today_s=120"
            );
        Assert.Contains("and today at", Check().Output);

        line.Solve("week", "week.near_today_s=120");

        Check().Succeeded();
        var trains = Sheet(line.FileOfPlan("trains.csv"));
        Assert.Equal(
            ["06:15:00", "06:45:00", "07:15:00", "07:45:00"],
            trains.Select(train => train["departure_today"]).Distinct().Order()
        );
        Assert.All(trains, train =>
            Assert.InRange(
                SyntheticFeed.At(train["departure"][..5]) - SyntheticFeed.At(train["departure_today"][..5]),
                -120,
                120
            )
        );
    }
}
