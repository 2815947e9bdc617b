using RailGrid.Core;
using RailGrid.Planners.ClockFace;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>A scenario's lines as a repeating hour, against the judge and the checker.</summary>
public sealed class RepeatingHourTests
{
    private static readonly string[] Examples = ["valleys", "suburban", "shared-trunk"];
    private static readonly string[] Midday = ["period.start=10:00", "period.end=12:00", "reliability.samples=2"];

    public static TheoryData<string, int> Timetables =>
        [.. from example in Examples from seed in Enumerable.Range(1, Thorough.Seeds(4)) select (example, seed)];

    [Theory, MemberData(nameof(Timetables))]
    public void The_search_finds_a_fault_just_where_the_checker_does(string example, int seed)
    {
        var model = new LinesModel(Scenarios.Example(example, [.. Midday, "reliability.samples=1"]));
        var random = new RandomStream(seed);
        var draft = new PeriodicDraft(model);
        var start = PeriodicStart.Of(model, draft, random);
        var prices = new PeriodicPrices(start.Scale, 1);
        var order = new PeriodicOrder(
            start.Timed.Times,
            prices,
            Temperature: 4,
            Steps: 300,
            Work: int.MaxValue,
            Stream: 0
        );
        var sound = new PeriodicWalk(model, draft, prices, random).Walk(order, CancellationToken.None).Best[0].Times;

        var verdicts = new HashSet<bool>();
        for (var trial = 0; trial < 16; trial++)
        {
            // One line at another time, or at first none.
            var line = random.Below(model.Chains.Lines.Length);
            var shift = trial == 0 ? 0 : random.Below(model.Network.Period);
            int[] times =
            [
                .. sound.Select(
                    (time, group) => model.Network.Wrap(time + (model.Chains.LineOf[group] == line ? shift : 0))
                ),
            ];
            var score = draft.Load(times, prices);
            var judged = model.Judge(model.Groups.EventTimes(times));

            // Where a train might be passed, the search keeps the next one further behind than it must be.
            var isCautious = model
                .Network.Broken(judged.Times!)
                .Any(own => model.Describe(own).Where.File == PassingPlaces.Shape.File);
            Assert.True(isCautious || score.Faults > 0 == judged.Broken is not null, $"{score}: {judged.Broken}");
            Assert.Equal(judged.Figures["trainsets"], score.Trainsets, 1e-9);
            verdicts.Add(score.Faults > 0);
        }
        Assert.Equal(2, verdicts.Count);
    }

    [Fact]
    public void The_searchs_travel_time_is_the_judges_to_within_a_step()
    {
        var scenario = Scenarios.Example("valleys", "passengers.change_reluctance_s=0", "clock_face.step_s=30");
        var model = new LinesModel(scenario);
        var start = PeriodicStart.Of(model, new PeriodicDraft(model), new RandomStream(1)).Timed;
        var judged = model.Judge(model.Groups.EventTimes(start.Times)).Figures;

        // The search counts a step for each change.
        var minutes = model.Minutes(start.Score.TravelTime - judged["transfers"]);
        Scenarios.AssertClose(judged["journey_min"], minutes, relative: 0.002);
    }

    [Theory]
    [InlineData("valleys")]
    [InlineData("suburban")]
    public void Every_plan_repeats_each_hour_and_passes_the_checker(string example)
    {
        using var output = new TempFolder();
        string[] settings =
        [
            .. Midday.Append("search.evaluations=4000").SelectMany(setting => new[] { "--set", setting }),
        ];
        InProcess
            .RailGrid(["solve", "clock-face", Places.Example(example), "--out", output.Root, .. settings])
            .Succeeded();

        var front = ReportReader.Sheet(output["front.csv"]);
        Assert.True(front.Length > 1, "further trainsets buy quicker journeys");
        foreach (var plan in front)
        {
            string[] timetable = [Places.Example(example), "--timetable", output[$"plans/{plan["plan"]}"], .. settings];
            InProcess.RailGrid(["check", .. timetable]).Succeeded();
            Assert.Equal(
                double.Parse(plan["journey_min"]),
                (double)InProcess.RailGrid(["evaluate", "--json", .. timetable]).Json["journey_min"]!,
                0.01
            );

            var calls = ReportReader.Sheet(output[$"plans/{plan["plan"]}/timetable.csv"]);
            IEnumerable<string> MinutesIn(string hour) =>
                calls
                    .Where(call => call["departure"][..2] == hour)
                    .Select(call => $"{call["line"]} {call["direction"]} {call["station"]}{call["departure"][2..]}")
                    .Order();
            Assert.NotEmpty(MinutesIn("10"));
            Assert.Equal(MinutesIn("10"), MinutesIn("11"));
        }
    }

    [Fact]
    public void Lines_keep_todays_trains_an_hour_unless_they_are_named()
    {
        var scenario = Scenarios.Example("suburban", [.. Midday, "clock_face.trains_per_hour=Branch=1"]);

        Assert.Equal(
            "Trains an hour, each way: West 4, East 4, Express 2, Branch 1.",
            new Frequencies(scenario).InWords()
        );
    }

    [Theory]
    [InlineData("", 2, "has no timetable of today's to take")]
    [InlineData("Mian=2", 2, "The nearest known is 'Main'")]
    [InlineData("1.5", 2, "no whole number in a period")]
    [InlineData("12", 1, "would have 24 trains an hour")]
    [InlineData("[\"2\", \"Valley=4\"]", 1, "share the single track")]
    public void Trains_that_cannot_run_are_refused_with_the_reason(string trains, int code, string reason)
    {
        using var output = new TempFolder();

        var refused = InProcess.RailGrid(
            "solve",
            "clock-face",
            Places.Example("valleys"),
            "--out",
            output["out"],
            "--set",
            $"clock_face.trains_per_hour={trains}"
        );

        Assert.Contains(reason, refused.Error);
        Assert.Equal(code, refused.ExitCode);
    }

    [Fact]
    public void A_search_that_is_stopped_at_once_still_gives_checked_plans()
    {
        using var output = new TempFolder();
        InProcess
            .RailGrid("solve", "clock-face", Places.Example("valleys"), "--out", output.Root, "--time-limit", "0.01")
            .Succeeded();

        Assert.Contains("time limit", output.Read("result.json").Replace('_', ' ').Replace('-', ' '));
        InProcess.RailGrid("check", Places.Example("valleys"), "--timetable", output.Root).Succeeded();
    }
}
