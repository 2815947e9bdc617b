using System.Text.Json;
using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <param name="MostQueued">Jobs that may wait, beside those that run.</param>
internal sealed record QueueLimits(int MostQueued);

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
    /// <summary>Returns the job, and whether this call started it.</summary>
    public async Task<(Ticket Ticket, bool IsNew)> Submit(JobRequest request)
    {
        var demand = await DemandOf(request);

        // Another release may correct a result, so it does not answer with this one's.
        var release = typeof(Intake).Assembly.GetName().Version;
        var id = ContentAddressing.ShortHash($"{JsonSerializer.Serialize(request)} {demand} {release}");
        if (await grains.Queue().Find(id) is { } earlier && !earlier.CanResume())
            return (earlier, false);
        if ((await grains.Queue().Load()).Queued >= limits.MostQueued)
            throw new QueueFullException(limits.MostQueued);
        var ticket = await Prepare(new Ticket(id, request) { Demand = demand });
        var held = await Enqueue(ticket);
        return (held, held.Job == ticket.Job);
    }

    /// <summary>
    /// A tick is one job, whatever has been uploaded since. If its inputs are refused, it is listed as a failed one.
    /// </summary>
    public async Task<Ticket> Submit(JobRequest request, Tick tick)
    {
        var ticket = new Ticket(ContentAddressing.ShortHash($"{tick.Schedule} {tick.Time.UtcTicks}"), request)
        {
            Tick = tick,
            Name = tick.Schedule,
        };
        if (await grains.Queue().Find(ticket.Id) is { } earlier)
            return earlier;
        try
        {
            ticket = await Prepare(ticket with { Demand = await DemandOf(request) });
        }
        catch (Exception error) when (error is not IOException && !Outage.MayPass(error))
        {
            ticket = ticket with
            {
                Submitted = clock.Now,
                Ended = clock.Now,
                Status = new JobStatus { State = JobState.Failed, Failure = Failure.Of(error) },
            };
        }
        return await Enqueue(ticket);
    }

    /// <summary>Throws what a tick would, but for demand that has yet to be uploaded.</summary>
    public async Task Rehearse(JobRequest request)
    {
        var demand = request.Demand is null ? null : await library.NewestDemand(request.Demand);
        using var workspace = new Workspace();
        await library.CheckOut(await library.Scenario(request.Scenario), demand?.Hash, workspace);
        if (request.Demand is not null && demand is null)
            await readers.Run(() => ScenarioLibrary.Open(workspace, request.Set, _ => { }));
        else
            await readers.Run(() => Read(request, workspace, _ => { }));
    }

    private static JobOrder Read(JobRequest request, Workspace workspace, Action<string> warn) =>
        new(
            ScenarioLibrary.Open(workspace, request.Set, warn),
            PlannerCatalogue.Named(request.Problem),
            request.Vary.Length == 0 ? null : new SweepGrid(request.Vary)
        );

    /// <summary>The hash of the named demand; null if the request names none.</summary>
    private async Task<string?> DemandOf(JobRequest request)
    {
        if (request.Demand is not { } name)
            return null;
        if (await library.NewestDemand(name) is not { } demand)
            throw new InputException(new("demand"), $"no demand has been uploaded as '{name}'", "Upload it first");
        return demand.Hash;
    }

    private async Task<Ticket> Prepare(Ticket ticket)
    {
        using var span = Telemetry
            .Span("job", null)
            ?.SetTag("railgrid.job", ticket.Id)
            .SetTag("railgrid.problem", ticket.Request.Problem);
        using var workspace = new Workspace();
        var request = ticket.Request;
        var warnings = new List<string>();
        await library.CheckOut(await library.Scenario(request.Scenario), ticket.Demand, workspace);
        return await readers.Run(() =>
        {
            var order = Read(request, workspace, warnings.Add);
            var origin = new JobOrigin(Guid.NewGuid().ToString("N"), span?.Id);
            var job = order.Store(store, request.Seed, origin).GetAwaiter().GetResult();
            return ticket with
            {
                Job = job,
                Name = request.Name ?? order.Scenario.Name,
                Submitted = clock.Now,
                Warnings = [.. warnings],
            };
        });
    }

    private async Task<Ticket> Enqueue(Ticket ticket) =>
        await grains.Queue().Submit(ticket, limits.MostQueued) ?? throw new QueueFullException(limits.MostQueued);
}
