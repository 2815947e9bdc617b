using RailGrid.Core;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>A trip's worth beside what the judge finds with that trip taken out.</summary>
public class TripWorthTests
{
    private const string Room = "trains.capacity=100000";

    public static TheoryData<int> Seeds() => Scenarios.Seeds(40);

    [Theory, MemberData(nameof(Seeds))]
    public void On_random_networks(int seed)
    {
        using var network = new RandomNetwork(seed, stations: 8, lines: 4);
        network.AddTimetable();
        AssertWorths(network.Folder.Root, every: 1, Room);
    }

    [Theory]
    [InlineData("riverton")]
    [InlineData("shared-trunk")]
    [InlineData("suburban")]
    public void On_the_examples(string name) => AssertWorths(Places.Example(name), every: 7, Room);

    [Fact]
    public void With_standing_counted() =>
        AssertWorths(Places.Example("riverton"), every: 7, Room, "trains.seats=100", "passengers.crowding_weight=0.5");

    private static void AssertWorths(string folder, int every, params string[] settings)
    {
        using var temp = new TempFolder();
        string[] set = [.. settings.Select(setting => $"--set={setting}"), "--set=reliability.samples=1"];
        InProcess.RailGrid(["evaluate", folder, "--trips", temp["trips.csv"], .. set]).Succeeded();
        var worths = Sheet(temp["trips.csv"]).ToDictionary(row => row["trip"], row => double.Parse(row["worth_min"]));

        var scenario = Scenarios.Read(folder, settings);
        var model = new PassengerModel(scenario);
        var trips = scenario.Today();
        var lost = model.Load(trips).PassengerMinutes;
        Assert.All(trips.Where((_, index) => index % every == 0), trip =>
        {
            var expected = model.Load([.. trips.Where(other => other != trip)]).PassengerMinutes - lost;
            Assert.Equal(expected, worths[trip.Name], 0.1 * Math.Abs(expected) + 0.01);
        });
    }
}
