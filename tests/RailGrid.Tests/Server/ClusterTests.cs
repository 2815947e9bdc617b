using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using System.Text.Json.Nodes;
using RailGrid.Clusters;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Tests.Server;

public class ClusterTests
{
    [Fact]
    public async Task Every_planner_gives_the_same_bytes_on_a_cluster_with_TLS_as_on_a_laptop()
    {
        Thorough.Require();
        using TempFolder tls = Certificates();
        using TempFolder stranger = Certificates();
        Assert.False(Trusts(new SiloTls(tls.Root), stranger.Read("tls.crt")));
        using var cluster = await Start(workers: 2, "--silo-tls", tls.Root);
        string[][] jobs =
        [
            ["routes", "guangzhou-line3-north"],
            ["first-train", "first-trains", "search.evaluations=12000"],
            ["day", "two-lines", "search.evaluations=12000"],
            ["week", "high-speed-week"],
            ["energy", "two-loops", "energy.starts=2"],
            ["clock-face", "valleys", "search.evaluations=4000"],
            ["crews", "suburban"],
        ];
        Assert.Equal(Planners.PlannerCatalogue.All.Select(planner => planner.Name), jobs.Select(job => job[0]));
        foreach (var job in jobs)
            await AssertAsOnALaptop(cluster, await cluster.Submit(job[0], Places.Example(job[1]), 1, job[2..]), job[1]);
        Assert.All([Cluster.Token, cluster.AccountKey], secret => Assert.DoesNotContain(secret, cluster.Log));
    }

    [Fact]
    public void Renewed_certificates_are_used_without_a_restart_and_half_a_renewal_is_not()
    {
        using TempFolder folder = Certificates();
        using TempFolder renewed = Certificates();
        var tls = new SiloTls(folder.Root);
        var first = tls.Own;
        var firstChain = folder.Read("tls.crt");
        folder.Write("tls.crt", renewed.Read("tls.crt"));
        Assert.Equal(first, tls.Own);

        folder.Write("tls.key", renewed.Read("tls.key"));
        folder.Write("ca.crt", renewed.Read("ca.crt"));
        Assert.StartsWith(tls.Own.ExportCertificatePem(), renewed.Read("tls.crt"));
        Assert.Equal((true, false), (Trusts(tls, renewed.Read("tls.crt")), Trusts(tls, firstChain)));
    }

    [Fact]
    public async Task A_job_gives_the_same_bytes_through_every_fault()
    {
        Thorough.Require();
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        using var cluster = await Start(workers: 2);
        foreach (var (seed, (fault, strike)) in Faults.All.Index())
        {
            await cluster.AddWorkers(2 - cluster.Workers.Count);
            await cluster.Settle();
            var job = await cluster.Until(
                await cluster.Submit(
                    "routes",
                    Places.Example("guangzhou-line3"),
                    seed,
                    "routes.method=evolve",
                    "search.evaluations=40000",
                    "search.patience=0"
                ),
                now => now.Evaluations > 0
            );
            Assert.True(job.Done < 0.9, $"the job was over before {fault}");
            await strike(cluster, job);
            await AssertAsOnALaptop(cluster, job, "guangzhou-line3");
            Assert.All(cluster.Workers.Values, worker => Assert.False(worker.HasExited, $"{fault}: {worker.Log}"));
        }
        Assert.All([Cluster.Token, cluster.AccountKey], secret => Assert.DoesNotContain(secret, cluster.Log));
    }

    [Fact]
    public async Task Duties_are_the_same_bytes_after_a_silo_is_killed()
    {
        Thorough.Require();
        using var cluster = await Start(workers: 2);
        var job = await cluster.Until(await cluster.Submit("crews", Places.Example("riverton"), 1), now =>
            now.Evaluations > 0
        );
        Assert.True(job.Done < 0.9, "the job was over too soon");
        cluster.Take(cluster.Workers.Keys.First()).Kill();
        await AssertAsOnALaptop(cluster, job, "riverton");
    }

    [Fact]
    public async Task A_silo_added_mid_job_takes_a_share_and_a_crowd_of_jobs_each_run_once()
    {
        Thorough.Require();
        using var cluster = await Start(workers: 1);
        var endless = await cluster.Until(
            await cluster.Submit("first-train", Places.Example("first-trains"), 1, TestServer.Endless),
            job => job.Evaluations > 0
        );
        await cluster.AddWorkers(1);
        await Daemon.Until(cluster.Settle, load => load.Silos.All(silo => silo.Started > 10));
        await cluster.Farm.Send<JobView>(HttpMethod.Post, $"jobs/{endless.Id}/cancel");

        var first = await cluster.Submit(
            "routes",
            Places.Example("four-stations"),
            1,
            "routes.max_routings=2",
            "routes.step_s=120"
        );
        var (jobs, _) = await ManyClients.Visit(cluster, first.Request);

        Assert.Equal(200, jobs.DistinctBy(job => job.Id).Count());
        Assert.All(jobs, job => Assert.Equal(("finished", 1), (job.State, job.Attempts)));
        Assert.Equal(202, (await cluster.Farm.Get<JobView[]>("jobs?take=1000")).Length);
        Assert.All(cluster.Workers.Values, worker => Assert.False(worker.HasExited, worker.Log));
    }

    [Fact]
    public async Task A_schedule_on_Bengaluru_survives_a_restart_and_plans_on_demand_uploaded_since()
    {
        Thorough.Require();
        using var scenario = TempFolder.CopyOf(Places.Shared("data", "bengaluru-week"));
        using var cluster = await Start(workers: 1);
        void Command(params string[] words) =>
            Assert.Equal(
                0,
                Daemon
                    .RailGrid(
                        [.. words, "--farm", cluster.Url],
                        new Dictionary<string, string?> { [ServerOptions.TokenVariable] = Cluster.Token }
                    )
                    .Ends()
                    .GetAwaiter()
                    .GetResult()
            );
        var due = DateTimeOffset.UtcNow.AddSeconds(55).ToOffset(TimeSpan.FromHours(5.5));
        Command(
            "schedule",
            "add",
            "weekly",
            "day",
            scenario.Root,
            "--cron",
            $"{due:s m H d M} *",
            "--time-zone",
            "Asia/Kolkata",
            "--demand",
            "ridership",
            "--set",
            "search.evaluations=60",
            "--set",
            "search.islands=1",
            "--set",
            "search.population=4"
        );

        var newer = Encoding.UTF8.GetBytes(
            string.Join('\n', scenario.Read("demand.csv").Split('\n').Where((_, row) => row % 2 == 0))
        );
        File.WriteAllBytes(scenario["newer.csv"], newer);
        Command("demand", "upload", "ridership", scenario["newer.csv"]);
        cluster.Take(cluster.Workers.Keys.Single()).Kill();
        await cluster.AddWorkers(1);

        var job = await cluster.Ended(
            (await Daemon.Until(() => cluster.Farm.Get<JobView[]>("jobs"), jobs => jobs.Length > 0)).Single()
        );
        Assert.Equal(("finished", null), (job.State, job.Error));
        var result = await cluster.Farm.Get<JsonNode>($"jobs/{job.Id}/files/result.json");
        Assert.Equal(
            (7, ContentAddressing.Hash(newer)),
            (result["days"]!.AsArray().Count, (string?)result["inputs"]!["demand.csv"])
        );
        Assert.Contains("stop_times.txt", ResultFiles.Unpack(await cluster.Farm.Download($"jobs/{job.Id}/gtfs")).Keys);
    }

    private static Task<Cluster> Start(int workers, params string[] options)
    {
        Places.Require(File.Exists(Cluster.Azurite), "Azurite in artifacts/azurite, which .ci/install installs");
        return Cluster.Start(workers, options);
    }

    private static async Task AssertAsOnALaptop(Cluster cluster, JobView job, string example)
    {
        job = await cluster.Ended(job);
        Assert.Equal(("finished", null), (job.State, job.Error));
        using var local = new TempFolder();
        InProcess
            .RailGrid([
                "solve",
                job.Request.Problem,
                Places.Example(example),
                "--seed",
                $"{job.Request.Seed}",
                "--out",
                local.Root,
                .. job.Request.Set!.SelectMany(setting => new[] { "--set", setting }),
            ])
            .Succeeded();
        var files = ResultFiles
            .Unpack(await cluster.Farm.Download($"jobs/{job.Id}/result"))
            .Where(file => Path.GetExtension(file.Key) == ".csv");
        Assert.Equal(
            Scenarios.RepeatableFiles(local.Root),
            new SortedDictionary<string, string>(
                files.ToDictionary(file => file.Key, file => Encoding.UTF8.GetString(file.Value).TrimStart('\uFEFF')),
                StringComparer.Ordinal
            )
        );
    }

    private static bool Trusts(SiloTls tls, string presented)
    {
        X509Certificate2Collection chain = [];
        chain.ImportFromPem(presented);
        return tls.Trusts(chain[0], chain);
    }

    /// <summary>A node's certificate, from an intermediate authority that only the node itself can show.</summary>
    private static TempFolder Certificates()
    {
        var from = DateTimeOffset.UtcNow.AddDays(-1);
        var until = DateTimeOffset.UtcNow.AddDays(1);
        X509Certificate2 Issue(string name, X509Certificate2? issuer, bool isAuthority)
        {
            using var key = ECDsa.Create(ECCurve.NamedCurves.nistP256);
            var request = new CertificateRequest($"CN={name}", key, HashAlgorithmName.SHA256);
            request.CertificateExtensions.Add(new X509BasicConstraintsExtension(isAuthority, false, 0, true));
            return issuer is null
                ? request.CreateSelfSigned(from, until)
                : request.Create(issuer, from, until, [1]).CopyWithPrivateKey(key);
        }
        using var root = Issue("test root", null, isAuthority: true);
        using var middle = Issue("test intermediate", root, isAuthority: true);
        using var own = Issue("railgrid", middle, isAuthority: false);
        var folder = new TempFolder();
        folder.Write("ca.crt", root.ExportCertificatePem());
        folder.Write("tls.crt", $"{own.ExportCertificatePem()}\n{middle.ExportCertificatePem()}");
        folder.Write("tls.key", own.GetECDsaPrivateKey()!.ExportPkcs8PrivateKeyPem());
        return folder;
    }
}
