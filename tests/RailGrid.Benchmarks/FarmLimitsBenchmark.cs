using System.Diagnostics;
using Microsoft.Extensions.Logging.Abstractions;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Benchmarks;

/// <summary>The farm under faults, with a long history, and with a large sweep.</summary>
internal static class FarmLimitsBenchmark
{
    private const int PastJobs = 100_000;

    public static async Task Storm()
    {
        using var cluster = await Cluster.StartWithFaultyStorage(workers: 2);
        var storm = new Storm(cluster, seed: 1);
        var clock = Stopwatch.StartNew();
        try
        {
            await storm.Run(faults: 1000);
        }
        catch
        {
            Console.Error.WriteLine(cluster.Log);
            throw;
        }
        var runs = storm.Users.Runs.ToList();
        Console.WriteLine(string.Join(", ", storm.Struck.Select(fault => $"{fault.Key} {fault.Value}")));
        Console.WriteLine(
            $"{storm.Struck.Values.Sum():N0} faults in {clock.Elapsed.TotalMinutes:0} min broke no promise: "
                + $"{runs.Count(job => job.State == "finished")} runs finished, "
                + $"{runs.Count(job => job.State == "cancelled")} were cancelled; "
                + $"{runs.Count(job => job.Request.Vary is [_, ..])} were sweeps, "
                + $"{runs.Count(job => job.Tick is not null)} ticks, and {storm.Users.Pruned} were pruned"
        );
    }

    /// <summary>
    /// The jobs are copies of one that really ran. Azurite would take half an hour to give them all out, so they are
    /// indexed in a folder, and the index is copied in.
    /// </summary>
    public static async Task History()
    {
        using var cluster = await Cluster.Start(workers: 1);
        var job = await cluster.Ended(await cluster.Submit("routes", Laptop.ScenarioOf("routes"), 1));
        await cluster.StopNodes();
        var store = await new StorageAccount(cluster.Connection, "railgrid").Open();
        var model = (await store.Load<Ticket>(Ticket.KeyOf(job.Id)))!;
        (string Key, byte[] Contents) Copy(int age)
        {
            var id = ContentAddressing.ShortHash($"{age}");
            var copy = model with { Id = id, Format = 1, Submitted = model.Submitted.AddMinutes(-age) };
            return (Ticket.KeyOf(id), copy.Pack());
        }
        var tickets = Enumerable.Range(1, PastJobs).Select(Copy).ToList();
        await store.Remove(QueueIndex.Key);
        await cluster.StopStorage();
        AzuriteSeed.Add(cluster.StorageFolder, Ticket.KeyOf(job.Id), tickets);
        await cluster.StartStorage();

        var clock = Stopwatch.StartNew();
        await cluster.StartNodes(workers: 1);
        Console.WriteLine($"first start, on format 1: ready in {clock.Elapsed.TotalSeconds:0.0} s");
        var meanwhile = await cluster.Ended(await cluster.Submit("routes", Laptop.ScenarioOf("routes"), 2));
        Console.WriteLine(
            $"a job submitted while it indexes is {meanwhile.State} after {clock.Elapsed.TotalSeconds:0} s"
        );
        await cluster.StopNodes();

        await IndexInAFolder(tickets, store);
        clock.Restart();
        await cluster.StartNodes(workers: 1);
        Console.WriteLine($"indexed: ready in {clock.Elapsed.TotalSeconds:0.0} s");
        var times = new List<double>();
        for (var skip = 0; skip < PastJobs; skip += PastJobs / 50)
        {
            clock.Restart();
            var page = await cluster.Farm.Get<JobView[]>($"jobs?skip={skip}&take=100");
            times.Add(page.Length == 100 ? clock.Elapsed.TotalMilliseconds : double.NaN);
        }
        Console.WriteLine(
            $"50 pages of 100, each unread before: the first {times[0]:0} ms, "
                + $"median {times.Order().ElementAt(25):0} ms, slowest of the rest {times.Skip(1).Max():0} ms"
        );
    }

    /// <summary>
    /// Each point is a search of its own, and keeps all its plans. Server and client have the same limit.
    /// </summary>
    public static async Task LargeSweep()
    {
        using var workspace = new Workspace();
        var heap = new Dictionary<string, string?> { ["DOTNET_GCHeapHardLimit"] = $"{512 << 20:X}" };
        using var server = Daemon.RailGrid(
            ["serve", "--state", workspace.PathFor("state"), "--urls", "http://127.0.0.1:0"],
            heap
        );
        var url = await server.Says("Listening on ");
        var clock = Stopwatch.StartNew();
        var result = workspace.PathFor("result");
        string[] sweep =
        [
            "sweep",
            "day",
            Path.Combine(Cluster.Repository(), "examples", "two-lines"),
            $"--vary=trains.capacity={string.Join(',', Enumerable.Range(0, 200).Select(point => 800 + 5 * point))}",
            "--set=search.evaluations=6000",
            "--set=reliability.samples=2",
        ];
        using var client = Daemon.RailGrid([.. sweep, "--out", result, "--farm", url], heap);
        Console.WriteLine($"announced: {await client.Says("200 points. ")}");
        while (!client.HasExited)
            await Task.Delay(1000);
        if (await client.Ends() != 0)
            throw new InvalidOperationException($"{client.Log}\n{server.Log}");
        var bytes = new DirectoryInfo(result).EnumerateFiles("*", SearchOption.AllDirectories).Sum(file => file.Length);
        var points = Directory.GetDirectories(Path.Combine(result, "points")).Length;
        Console.WriteLine($"{points} points, {bytes / 1e9:0.0} GB, delivered in {clock.Elapsed.TotalSeconds:0} s");
    }

    private static async Task IndexInAFolder(List<(string Key, byte[] Contents)> tickets, IBlobStore target)
    {
        using var workspace = new Workspace();
        var folder = new FolderBlobStore(workspace.Root);
        foreach (var (key, contents) in tickets)
            await folder.Write(key, contents);
        var clock = Stopwatch.StartNew();
        using var book = await TicketBook.Read(folder, NullLogger.Instance);
        await Reindexing.Run(book, folder, CancellationToken.None);
        Console.WriteLine($"indexing them in a folder takes {clock.Elapsed.TotalSeconds:0} s");
        foreach (var key in (await folder.List(HistoryPage.Folder)).Append(QueueIndex.Key))
            await target.Write(key, (await folder.Read(key))!);
    }
}
