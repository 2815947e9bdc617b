using System.IO.Compression;
using System.Text;
using RailGrid.Clusters;
using RailGrid.Formats;

namespace RailGrid.Tests.Server;

/// <summary>All of a planner's work, from an empty farm, with only a browser.</summary>
public class ConsoleJourneyTests
{
    [Fact]
    public async Task On_a_cluster_gate_counts_lead_to_duties_a_feed_and_a_schedule()
    {
        Thorough.Require();
        Places.Require(File.Exists(Cluster.Azurite), "Azurite in artifacts/azurite, which .ci/install installs");
        await using var browser = await Browser.Open(390);
        using var cluster = await Cluster.Start(workers: 1);
        using var files = new TempFolder();
        ZipFile.CreateFromDirectory(Places.Example("riverton-feed"), files["feed.zip"]);
        var user = new ConsoleUser(browser);
        await user.Page.GotoAsync(cluster.Url);
        await user.SignIn(Cluster.Token);

        await user.Follow("Import a feed and ridership");
        await user.Field("GTFS feed").SetInputFilesAsync(files["feed.zip"]);
        await user.Field("Gate counts").CheckAsync();
        await user.Field("Entries").SetInputFilesAsync(files.Write("gates.csv", GateCounts()));
        await user.See("They make the estimate much better", "journey-import");
        await user.Press("Import");
        await user.See("From the gate counts of gates.csv", "journey-scenario");

        await user.Follow("Plan with it");
        await user.Choose("Plan for delays", "no");
        await user.StartQuickly();
        await user.See("Demand: the scenario's own, from the gate counts of gates.csv", "journey-running");
        await user.Page.Locator("[name=plan]").SelectOptionAsync("p001");
        await user.See("The demand is estimated", "journey-planned");

        await user.Follow("Edit by hand");
        await user.Page.FocusAsync(".graph");
        await user.Page.Keyboard.PressAsync("ArrowDown");
        await user.Press("Lock or unlock");
        await user.See("It is locked", "journey-editor");
        await user.Press("Save as a plan");
        await user.See("Open the report", "journey-edited");

        await user.Follow("Make drivers’ duties");
        await user.See("Put in your agreement’s rules", "journey-rules");
        await user.Press("Start");
        await user.See("pieces of work take", "journey-duties");
        Assert.Contains("Duty cards", await user.WorkbookText());

        await user.Unfold("Put this plan into your own feed");
        await user.Press("Put the plan in");
        await user.See("All else is as it was", "journey-handed-over");
        var feed = ResultFiles.Unpack(await user.Download("Download the whole feed"));
        var duties = ResultFiles.Unpack(await user.Download("Download its duties (TODS)"));
        var driven = Encoding
            .UTF8.GetString(duties["run_events.txt"])
            .Split('\n')[1..^1]
            .Select(row => row.Split(',')[7]);
        var trips = Encoding.UTF8.GetString(feed["trips.txt"]);
        Assert.All(driven.Where(trip => !trip.StartsWith("tods-", StringComparison.Ordinal)), trip =>
            Assert.Contains(trip, trips)
        );

        await user.Follow("Scenarios");
        await user.Page.Locator("td a").Last.ClickAsync();
        await user.Follow("Plan it every week");
        await user.Fill("Schedule name", "Weekly");
        await user.Press("Add");
        await user.Follow("New ridership: Weekly");
        await user.Field("Ridership")
            .SetInputFilesAsync(Path.Combine(Places.Example("riverton-feed"), "ridership.csv"));
        await user.See("The schedule Weekly then plans on it", "journey-ridership");
        await user.Press("Import");
        await user.See("Sundays at 22:00", "journey-scheduled");
        await user.Follow("the scenario’s own");
        await user.See("From ridership.csv", "journey-new-ridership");
        Assert.Empty(browser.Problems);
    }

    /// <summary>The example's synthetic journeys, as its gates would have counted them.</summary>
    private static string GateCounts()
    {
        var journeys = File.ReadLines(Path.Combine(Places.Example("riverton-feed"), "ridership.csv"))
            .Skip(1)
            .Select(row => row.Split(','));
        var entries = journeys.ToLookup(cells => (cells[0], cells[2]), cells => int.Parse(cells[3]));
        var exits = journeys.ToLookup(cells => (cells[1], cells[2]), cells => int.Parse(cells[3]));
        var rows = entries.Select(own => $"{own.Key.Item1},{own.Key.Item2},{own.Sum()},{exits[own.Key].Sum()}\n");
        return $"Station,Hour,Entry,Exit\n{string.Concat(rows)}";
    }
}
