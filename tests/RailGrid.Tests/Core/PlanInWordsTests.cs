using RailGrid.Core;

namespace RailGrid.Tests.Core;

public class PlanInWordsTests
{
    private const int Eight = 8 * 3600;

    [Theory]
    [InlineData("Red", 1, "Line Red northbound every 9 min from 08:04", 240, 780, 1320)]
    [InlineData("Green", 0, "Line Green eastbound every 2.5 min from 08:00", -150, 0, 150)]
    [InlineData("Red", 0, "Line Red southbound every 5 to 10 min from 08:00 until 08:15, 3 trains", 0, 300, 900)]
    [InlineData("Green", 1, "Line Green westbound once, at 08:00:30", 30)]
    public void A_service_reads_as_a_passenger_would_be_told(
        string line,
        int direction,
        string words,
        params int[] times
    )
    {
        var network = Scenarios.Example("riverton").Network;
        var pattern = network.Patterns.Single(one => (one.Line, one.Direction) == (line, direction));
        var trip = new Trip("any", line, direction, pattern.Calls);

        var plan = PlanInWords.Of(times.Select(time => trip.Shifted(Eight + time)), network, from: Eight);

        Assert.Equal([words], plan.Services);
    }

    [Fact]
    public void The_terminal_has_words_and_a_currency_and_the_front_file_has_neither()
    {
        using var folder = new TempFolder();
        string[] solve = ["solve", "routes", Places.Example("four-stations"), "--set", "cost.currency=INR"];

        var printed = InProcess.RailGrid([.. solve, "--out", folder["out"]]).Succeeded().Output;

        Assert.Matches(@"Line \w+ to .+ every \d+ min from \d\d:\d\d", printed);
        Assert.Contains("cost (INR)", printed);
        Assert.DoesNotMatch(@"/\d:\d+\+\d+", printed);
        Assert.StartsWith("plan,cost,passenger_min,services", folder.Read("out/front.csv"));
        Assert.Matches(@"/\d:\d+\+\d+", folder.Read("out/front.csv"));
    }
}
