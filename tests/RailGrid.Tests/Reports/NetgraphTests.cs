using System.IO.Compression;
using static RailGrid.Tests.ReportReader;

namespace RailGrid.Tests;

/// <summary>What a repeating hour is handed over as.</summary>
public sealed class NetgraphTests
{
    [Fact]
    public async Task The_netgraph_and_the_posters_have_the_plans_minutes()
    {
        using var output = new TempFolder();
        InProcess
            .RailGrid(
                "solve",
                "clock-face",
                Places.Example("valleys"),
                "--out",
                output["out"],
                "--set",
                "search.evaluations=4000"
            )
            .Succeeded();
        var leaving = Sheet(output["out/plans/p001/minutes.csv"])
            .Where(row => (row["station"], row["type"]) == ("TAR", "departure"))
            .Select(row => $"{(int)double.Parse(row["minute"]):00}")
            .ToList();

        await using var browser = await OpenReport(output["out/report.html"]);
        await browser.OpenReport(output["out/report.html"], "p001");
        Assert.Equal(8, await browser.Page.Locator("#netgraph .leg").CountAsync());
        await browser.AssertTidy("netgraph");
        await browser.Page.Choose("Netgraph of", "Tarn");
        Assert.Contains(leaving[0], await browser.Page.Texts("#netgraph text[font-weight='700']"));
        await browser.Page.Choose("Netgraph of", "Central");
        Assert.Equal(
            Sheet(output["out/plans/p001/interchanges.csv"])
                .Where(row => row["station"] == "CEN")
                .Select(row => double.Parse(row["change_min"])),
            (await browser.Page.Rows("#netgraph")).Select(row => double.Parse(row[^1]))
        );
        await browser.AssertTidy("netgraph-station");

        InProcess.RailGrid("export", "xlsx", output["out"], "--plan", "p001", "--out", output["plan.xlsx"]).Succeeded();
        using var workbook = ZipFile.OpenRead(output["plan.xlsx"]);
        var text = string.Concat(workbook.Entries.Select(entry => new StreamReader(entry.Open()).ReadToEnd()));
        Assert.Contains("Departure posters", text);
        Assert.Contains("Valley to Lakeside Junction", text);
        Assert.Contains($">{string.Join(' ', leaving)}<", text);
    }

    [Fact]
    public async Task An_instance_has_a_report_with_a_netgraph_alone()
    {
        using var instance = new RandomInstance(seed: 1, lines: 5, period: 60);
        instance.Import().Succeeded();
        InProcess
            .RailGrid(
                "solve",
                "clock-face",
                instance.Imported,
                "--out",
                instance.Files["out"],
                "--set",
                "search.evaluations=400"
            )
            .Succeeded();

        await using var browser = await OpenReport(instance.Files["out/report.html"]);

        Assert.Equal(["Figures", "Netgraph"], await browser.Page.Texts("h2"));
        await browser.AssertTidy("instance");
    }
}
