using System.Text.Json;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <param name="MostQueued">Jobs that may wait, beside those that run.</param>
/// <param name="Retention">How long an ended job is kept; null for ever.</param>
internal sealed record QueueLimits(int MostQueued, TimeSpan? Retention = null);

internal sealed class QueueFullException(int mostQueued)
    : Exception($"The farm has {mostQueued:N0} jobs waiting, which is all it takes.");

/// <summary>
/// Turns requests into tickets in the queue. The same request is the same job, so sending it twice does no harm.
/// </summary>
internal sealed class Intake(
    IBlobStore store,
    ScenarioLibrary library,
    ReadingThreads readers,
    IGrainFactory grains,
    QueueLimits limits,
    FarmClock clock
)
{
    /// <summary>What a tick's settings call the plan that it starts from.</summary>
    private const string PreviousPlan = "the previous plan";

    private const int StopAwaitedSeconds = 10;

    /// <summary>Returns the job, and whether this call started it.</summary>
    /// <param name="client">Who waits for it.</param>
    /// <param name="demandOf">A job whose demand is taken, whatever has been uploaded since.</param>
    public async Task<(Ticket Ticket, bool IsNew)> Submit(
        JobRequest request,
        string client,
        string user,
        Ticket? demandOf = null
    )
    {
        var (demand, demandFrom) = await DemandOf(request, demandOf);

        // Another release may correct a result, so it does not answer with this one's.
        var release = typeof(Intake).Assembly.GetName().Version;
        var id = ContentAddressing.ShortHash($"{JsonSerializer.Serialize(request)} {demand} {release}");
        var earlier = await Attend(id, client);
        if (earlier is not null && !earlier.CanResume() && !await HasUncountedHoles(earlier))
            return (earlier, false);
        if (!await grains.Queue().HasRoom(user, limits.MostQueued))
            throw new QueueFullException(limits.MostQueued);

        var ticket = await Prepare(
            new Ticket(id, request)
            {
                Demand = demand,
                DemandFrom = demandFrom,
                Clients = [client],
                MadeBy = user,
                Job = earlier?.Job,
                Build = earlier?.Build,
                Replaces = earlier?.Place,
            }
        );
        var held = await Enqueue(ticket with { Submitted = clock.Now });
        return held.Job == ticket.Job ? (held, true) : (await Attend(id, client) ?? held, false);
    }

    /// <summary>Runs again a job whose stored result is damaged. It keeps its place in the list.</summary>
    public async Task Remake(Ticket ended)
    {
        var ticket = await Prepare(
            new Ticket(ended.Id, ended.Request)
            {
                Demand = ended.Demand,
                DemandFrom = ended.DemandFrom,
                Tick = ended.Tick,
                Previous = ended.Previous,
                MadeBy = ended.MadeBy,
                Job = ended.Job,
                Build = ended.Build,
                Submitted = ended.Submitted,
                Replaces = ended.Place,
                Remade = ended.Remade + 1,
            }
        );
        await Enqueue(
            ticket with
            {
                Warnings = [.. ticket.Warnings, "The stored result was damaged, and was made again."],
            }
        );
    }

    /// <summary>
    /// A tick is one job, whatever has been uploaded since. If its inputs are refused, it is listed as a failed one.
    /// </summary>
    public async Task<Ticket> Submit(Schedule schedule, Tick tick)
    {
        var request = schedule.Request;
        var ticket = new Ticket(ContentAddressing.ShortHash($"{tick.Schedule} {tick.Time.UtcTicks}"), request)
        {
            Tick = tick,
            Name = tick.Schedule,
            MadeBy = schedule.MadeBy,
            Submitted = clock.Now,
        };
        if (await grains.Queue().Find(ticket.Id) is { } earlier)
            return earlier;
        try
        {
            var (demand, demandFrom) = await DemandOf(request, null);
            ticket = await Prepare(ticket with { Demand = demand, DemandFrom = demandFrom });
        }
        catch (Exception error) when (!Outage.MayPass(error))
        {
            ticket = ticket with
            {
                Ended = clock.Now,
                Status = new JobStatus { State = JobState.Failed, Failure = Failure.Of(error) },
            };
        }
        return await Enqueue(ticket);
    }

    /// <summary>Throws what a job would, but for demand that has yet to be uploaded.</summary>
    /// <param name="demand">The hash of the demand that the request names. Null for the newest.</param>
    public async Task Rehearse(JobRequest request, StoredScenario scenario, string? demand = null)
    {
        if (request.Demand is { } name)
            demand ??= (await library.NewestDemand(name))?.Hash;
        using var workspace = new Workspace();
        await library.CheckOut(scenario, demand, workspace);
        if (request.Demand is not null && demand is null)
            await readers.Run(() => ScenarioLibrary.Open(workspace, request.Set, _ => { }));
        else
            await readers.Run(() => Read(request, workspace, _ => { }));
    }

    /// <summary>
    /// Stores the ticket's job anew. If it had a sweep of this build, that one's finished points are kept.
    /// </summary>
    public async Task<Ticket> Prepare(Ticket ticket)
    {
        using var span = Telemetry
            .Span("job", null)
            ?.SetTag("railgrid.job", ticket.Id)
            .SetTag("railgrid.problem", ticket.Request.Problem);
        using var workspace = new Workspace();
        var request = ticket.Request;
        var warnings = new List<string>();
        var scenario = await library.Scenario(request.Scenario);
        await library.CheckOut(scenario, ticket.Demand, workspace);
        if (scenario.Title is { } title)
        {
            request = request with
            {
                Set = [$"{ScenarioSettings.Name.Key}={SettingsText.Toml(title)}", .. request.Set],
            };
        }
        var own = scenario.DemandFrom is { } source ? $"{RunFacts.OwnDemand}, from {source}" : RunFacts.OwnDemand;
        var demandFrom = ticket.DemandFrom ?? request.Demand ?? own;
        if (ticket.Previous is { } previous)
        {
            await using var packed = await store.GetStream(previous);
            foreach (var (file, contents) in ResultFiles.Each(packed, PlanChecksum.Files.Contains))
            {
                await File.WriteAllBytesAsync(
                    workspace.PathFor($"{NamedTimetables.FolderOf(PreviousPlan)}/{file}"),
                    contents
                );
            }

            request = request with { Set = [.. request.Set, $"{DaySettings.StartFrom.Key}={PreviousPlan}"] };
        }

        var prepared = await readers.Run(() =>
        {
            var order = Read(request, workspace, warning => warnings.Add($"{warning}"));
            var origin = new JobOrigin(Guid.NewGuid().ToString("N"), span?.Id, demandFrom);
            return ticket with
            {
                Job = order.Store(store, request.Seed, origin).GetAwaiter().GetResult(),
                Name = request.Name ?? order.Scenario.Name,
                DemandFrom = demandFrom,
                Build = Build.Id,
                Size = order.Size,
                Warnings = [.. warnings],
            };
        });
        if (ticket.Job is not { IsSweep: true } earlier || ticket.RunsOn != Build.Id || !prepared.Job!.IsSweep)
            return prepared;
        return prepared with { Job = await FinishedPoints.CarryOver(store, prepared.Job, earlier) };
    }

    private static JobOrder Read(JobRequest request, Workspace workspace, Action<Phrase> warn) =>
        new(
            ScenarioLibrary.Open(workspace, request.Set, warn),
            PlannerCatalogue.Named(request.Problem),
            request.Vary.Length == 0 ? null : new SweepGrid(request.Vary)
        );

    /// <summary>Both are null if the scenario's own is meant.</summary>
    private async Task<(string? Hash, string? Words)> DemandOf(JobRequest request, Ticket? earlier)
    {
        if (earlier is { Demand: not null })
            return (earlier.Demand, earlier.DemandFrom);
        if (request.Demand is not { } name)
            return (null, null);
        if (await library.NewestDemand(name) is not { } demand)
            throw new InputException(new("demand"), $"no demand has been uploaded as '{name}'", "Upload it first");
        return (demand.Hash, demand.InWords());
    }

    /// <summary>A job that another has just cancelled is no answer to a new request, so its end is awaited.</summary>
    private async Task<Ticket?> Attend(string id, string client)
    {
        for (var waited = 0; waited < StopAwaitedSeconds; waited++)
        {
            var ticket = await grains.Queue().Attend(id, client);
            if (ticket is not { IsStopping: true })
                return ticket;
            await Task.Delay(TimeSpan.FromSeconds(1));
        }
        throw new OutageException("the same job has been cancelled, and is still writing its best front so far");
    }

    /// <summary>A sweep of format 1 says only in its result that points failed.</summary>
    private async Task<bool> HasUncountedHoles(Ticket ticket)
    {
        if (ticket.Status is not { Result: { } result, Parts: null } || !ticket.Job!.IsSweep)
            return false;
        try
        {
            await using var packed = await store.GetStream(result);
            var points = JsonNode.Parse(ResultFiles.One(packed, ResultWriter.SummaryFile))!["points"]?.AsArray() ?? [];
            return points.Any(point => point!["error"] is not null);
        }
        catch (DamagedBlobException)
        {
            return true;
        }
    }

    private async Task<Ticket> Enqueue(Ticket ticket) =>
        await grains.Queue().Submit(ticket, limits.MostQueued) ?? throw new QueueFullException(limits.MostQueued);
}
