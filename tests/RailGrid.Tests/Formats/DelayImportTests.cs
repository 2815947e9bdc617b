using System.Text;
using RailGrid.Core;

namespace RailGrid.Tests;

public sealed class DelayImportTests : IDisposable
{
    private const string Tides =
        "service_date,trip_id_performed,trip_stop_sequence,vehicle_id,stop_id,schedule_arrival_time,"
        + "schedule_departure_time,actual_arrival_time,actual_departure_time,schedule_relationship\n";

    private static readonly DateTime Monday = new(2026, 3, 2, 0, 0, 0, DateTimeKind.Unspecified);

    private readonly TempFolder city = TempFolder.CopyOf(Places.Example("shared-trunk"));

    public void Dispose() => city.Dispose();

    [Theory]
    [InlineData(30, 5, false)]
    [InlineData(60, 25, true)]
    [InlineData(60, 25, false)]
    [InlineData(150, 40, true)]
    public void Simulated_delays_are_fitted_back(int start, int drift, bool knocksOn)
    {
        Thorough.Require();
        city.Write(
            "visits.csv",
            Simulated(start, drift, knocksOn, days: 4, (day, time) => $"{day.AddSeconds(time):s}")
        );

        Import($"--set=reliability.knock_on={(knocksOn ? "false" : "true")}").Succeeded();

        var fitted = Disturbance.Of(Scenarios.Read(city.Root));
        Assert.Equal(start, fitted.StartDelay, 0.15 * start);
        Assert.Equal(drift, fitted.Drift, 0.15 * drift);
        Assert.Equal(knocksOn, fitted.KnocksOn);
    }

    [Theory]
    [InlineData("offset")]
    [InlineData("utc")]
    [InlineData("epoch")]
    [InlineData("milliseconds")]
    [InlineData("clock")]
    [InlineData("seconds")]
    public void Any_way_of_writing_the_actual_times_gives_the_same_fit(string way)
    {
        Thorough.Require();
        static string Local(DateTime day, int time) => $"{day.AddSeconds(time):s}";
        string Written(DateTime day, int time)
        {
            var instant = new DateTimeOffset(day.AddSeconds(time), TimeSpan.FromHours(-5));
            return way switch
            {
                "offset" => $"{instant:O}",
                "utc" => $"{instant.UtcDateTime:s}Z",
                "epoch" => $"{instant.ToUnixTimeSeconds()}.0",
                "milliseconds" => $"{instant.ToUnixTimeMilliseconds()}",
                "clock" => $"{instant:HH:mm:ss}",
                _ => $"{time}",
            };
        }
        city.Write("visits.csv", Simulated(60, 20, knocksOn: true, days: 1, Local));
        Import().Succeeded();
        var plain = city.Read("scenario.toml");
        city.Write("visits.csv", Simulated(60, 20, knocksOn: true, days: 1, Local, Written));

        Import("--time-zone", "America/New_York").Succeeded();

        Assert.Equal(plain, city.Read("scenario.toml"));
    }

    [Theory]
    [InlineData("Blue", "8 rows of trains or stops that were added: ADDED-1581778138")]
    [InlineData("Orange", "556 rows of trains that ran empty: NONREV-")]
    public void Bostons_lines_are_as_late_as_the_import_assumes(string line, string leftOut)
    {
        var records = Places.Shared("data", "raw", "boston", "stop-events-2024-02-07.csv.zip");

        var run = InProcess.RailGrid(
            "import",
            "delays",
            records,
            "--into",
            city.Root,
            "--where",
            $"route_id={line}",
            "--time-zone",
            "America/New_York"
        );

        Assert.Contains(leftOut, run.Succeeded().Output);
        var fitted = Disturbance.Of(Scenarios.Read(city.Root));
        Assert.InRange(fitted.StartDelay, 30, 100);
        Assert.InRange(fitted.Drift, 15, 45);
        Assert.True(fitted.KnocksOn);
    }

    [Fact]
    public void Added_and_empty_trains_are_named_and_change_nothing()
    {
        var visits = Simulated(60, 20, knocksOn: true, days: 1, (_, time) => Clock.Format(time));
        city.Write("visits.csv", visits);
        Import().Succeeded();
        var plain = city.Read("scenario.toml");
        static string Late(string trip, string status) =>
            $"2026-03-02,{trip},1,V,T1,08:00,08:00,08:09,08:09,{status}\n"
            + $"2026-03-02,{trip},2,V,T2,08:02,08:02,08:14,08:14,{status}\n";
        city.Write("visits.csv", visits + Late("extra", "Added") + Late("depot", "Scheduled"));
        var trips = city.Write("trips.csv", "service_date,trip_id_performed,trip_type\n2026-03-02,depot,Pullout\n");

        var output = Import(trips).Succeeded().Output;

        Assert.Contains("2 rows of trains or stops that were added: extra", output);
        Assert.Contains("2 rows of trains that ran empty: depot", output);
        Assert.Equal(plain, city.Read("scenario.toml"));
    }

    [Theory]
    [InlineData("[reliability]  # ours\r\ndrift_s = 7 # guessed\r\nsamples = 3\r\n[day]\r\nstep_s = 30\r\n")]
    [InlineData("[reliability]\nsamples = 3")]
    public void Only_the_fitted_lines_of_the_settings_change(string written)
    {
        city.Write("visits.csv", Simulated(60, 20, knocksOn: true, days: 1, (_, time) => Clock.Format(time)));
        city.Write("scenario.toml", $"# Mine\n[period]\nstart = \"05:00\"\nend = \"24:00\"\n{written}");
        IEnumerable<string> Others() =>
            File.ReadAllLines(city["scenario.toml"])
                .Where(line => !line.Contains("fitted") && !line.Contains("guessed"));
        var before = Others().ToList();

        Import().Succeeded();

        Assert.Equal(before, Others());
        Assert.InRange(Disturbance.Of(Scenarios.Read(city.Root)).Drift, 17, 23);
    }

    [Theory]
    [InlineData(
        "actual_arrival_time,actual_departure_time",
        "in,out",
        "visits.csv:1: no column is known for the departure"
    )]
    [InlineData(",Scheduled\n", "x,Scheduled\n", "visits.csv:2: actual_departure_time")]
    [InlineData(",Scheduled\n", ",Added\n", "only 0 trips")]
    [InlineData(".0", "Z", "the scenario has no time zone")]
    public void Records_that_cannot_be_used_are_refused_and_the_settings_stay(string old, string spoilt, string error)
    {
        var before = city.Read("scenario.toml");
        var visits = Simulated(
            60,
            20,
            true,
            days: 1,
            (_, time) => Clock.Format(time),
            (day, time) => $"{day.AddSeconds(time):s}.0"
        );
        city.Write("visits.csv", visits.Replace(old, spoilt));

        var run = Import();

        Assert.NotEqual(0, run.ExitCode);
        Assert.Contains(error, run.Error);
        Assert.Equal(before, city.Read("scenario.toml"));
    }

    [Fact]
    public void Times_in_the_wrong_zone_are_not_taken_for_delays()
    {
        city.Write(
            "visits.csv",
            Simulated(
                60,
                20,
                true,
                days: 1,
                (_, time) => Clock.Format(time),
                (day, time) => $"{day.AddSeconds(time):s}Z"
            )
        );

        Assert.Matches("starts 6. minutes late.*--time-zone", Import("--time-zone", "Europe/Paris").Error);
    }

    private Outcome Import(params string[] options) =>
        InProcess.RailGrid(["import", "delays", city["visits.csv"], .. options, "--into", city.Root]);

    /// <summary>Synthetic records of the example's own timetable, a sample a day.</summary>
    internal static string Simulated(
        int start,
        int drift,
        bool knocksOn,
        int days,
        Func<DateTime, int, string> scheduled,
        Func<DateTime, int, string>? actual = null
    )
    {
        actual ??= scheduled;
        var scenario = Scenarios.Example("shared-trunk");
        var trips = scenario.Today();
        var duties = Circulation.Fewest(trips, scenario.Network, scenario.Operating.Fleets).Duties;
        var vehicles = duties
            .Index()
            .SelectMany(duty => duty.Item, (duty, trip) => (trip.Name, duty.Index))
            .ToDictionary();
        var running = new LateRunning(scenario, new Disturbance(start, drift, 0, days), trips, Hop.InOrder(trips))
        {
            Turns = knocksOn ? Turn.Of(trips, null, scenario) : [],
        };
        var text = new StringBuilder(Tides);
        foreach (var day in running.Samples().Select(sample => Monday.AddDays(sample)))
        {
            foreach (var (trip, stops) in trips.Zip(running.Stops))
            {
                foreach (var (place, (due, run)) in trip.Stops().Zip(stops).Index())
                {
                    text.Append($"{day:yyyy-MM-dd},{trip.Name},{place + 1},V{vehicles[trip.Name]},T{due.Station},");
                    text.Append($"{scheduled(day, due.Arrival)},{scheduled(day, due.Departure)},");
                    text.Append($"{actual(day, run.Arrival)},{actual(day, run.Departure)},Scheduled\n");
                }
            }
        }
        return text.ToString();
    }
}
