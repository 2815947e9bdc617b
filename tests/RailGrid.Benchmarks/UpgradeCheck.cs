using RailGrid.Clusters;
using RailGrid.Farm;

namespace RailGrid.Benchmarks;

/// <summary>An earlier release fills a farm. This build then serves it, to that release's command line.</summary>
internal static class UpgradeCheck
{
    public static async Task Run()
    {
        if (EarlierBuildBenchmark.BuildOrSkip() is not { } earlier)
            return;
        using var workspace = new Workspace();
        var program = Path.Combine(earlier, "railgrid.dll");
        string[] serve = ["serve", "--state", workspace.PathFor("state"), "--urls", "http://127.0.0.1:0"];
        var url = "";
        string Command(params string[] words) => Bench.Run("dotnet", [program, .. words, "--farm", url]).Output;
        string Files(string name, params string[] words)
        {
            var folder = workspace.PathFor(name);
            Command([.. words, "--out", folder]);
            var paths = Directory.GetFiles(folder, "*", SearchOption.AllDirectories);
            return Laptop.HashOf(paths.ToDictionary(path => Path.GetRelativePath(folder, path), File.ReadAllBytes));
        }

        var routes = Laptop.ScenarioOf("routes");
        string[] solve = ["solve", "routes", routes];
        string[] sweep = ["sweep", "routes", routes, "--vary", "trains.capacity=40,50"];
        using var old = new Daemon("dotnet", [program, .. serve]);
        url = await old.Says("Listening on ");
        string[] stored = [Files("a", solve), Files("b", sweep)];
        Command("demand", "upload", "counts", Path.Combine(routes, "demand.csv"));
        Command("schedule", "add", "weekly", "week", Laptop.ScenarioOf("week"), "--cron", "0 22 29 2 *");
        string[] Lists() => [Command("jobs", "list"), Command("schedule", "list"), Command("demand", "list")];
        var listed = Lists();
        await old.Terminate();

        using var upgraded = Daemon.RailGrid(serve);
        url = await upgraded.Says("Listening on ");
        Console.WriteLine($"jobs, schedules and demand are listed as before: {listed.SequenceEqual(Lists())}");
        Console.WriteLine(
            $"stored results are the same: {stored.SequenceEqual([Files("c", solve), Files("d", sweep)])}"
        );
        var request = new Server.JobBody("routes", "", [], [sweep[^1]], Seed: 2);
        var isAsOnALaptop = Files("e", [.. sweep, "--seed", "2"]) == await new Laptop().Hash(request);
        Console.WriteLine($"a new sweep has a laptop's files: {isAsOnALaptop}");
        var id = Command("jobs", "list", "--limit", "1", "--json").Split('"')[3];
        Command("jobs", "show", id);
        Command("jobs", "cancel", id);
        Command("schedule", "remove", "weekly");
        Console.Write(Command("jobs", "prune", "--older-than", "0"));
    }
}
