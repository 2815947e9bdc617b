using System.Diagnostics;
using Microsoft.Extensions.Logging;
using Orleans.Concurrency;

namespace RailGrid.Farm;

/// <summary>
/// Answers for live jobs from memory, so that their status calls never wait for storage. Orleans may have two
/// activations for a while, as when a frozen silo thaws: the one that finds itself overtaken steps down.
/// </summary>
[Reentrant, GrainType("queue")]
internal sealed class QueueGrain(FollowerServices farm, ILogger<QueueGrain> log)
    : Grain,
        IQueueGrain,
        IIncomingGrainCallFilter,
        IDisposable
{
    private static readonly TimeSpan FileEvery = TimeSpan.FromSeconds(3);

    /// <summary>A small farm of format 1 is indexed in this time, and is then never seen without its jobs.</summary>
    private static readonly TimeSpan IndexingAwaited = TimeSpan.FromSeconds(3);
    private readonly Dictionary<string, CancellationTokenSource> following = [];
    private readonly Alarm alarm = new(farm.Silo, log);
    private readonly Attendance attendance = new();
    private readonly CancellationTokenSource leaving = new();
    private TicketBook book = null!;
    private Dictionary<string, Allotment> allotments = [];
    private Task? opening;
    private Task filing = Task.CompletedTask;
    private long filedAt;

    private Roster Roster => farm.Silo.Roster;

    private int Queued => book.Open.Count(ticket => ticket.Started is null);

    public override Task OnDeactivateAsync(DeactivationReason reason, CancellationToken cancellationToken) =>
        leaving.CancelAsync();

    /// <summary>
    /// The book is read by the first call and not on activation, which Orleans would cancel if it took long.
    /// </summary>
    public async Task Invoke(IIncomingGrainCallContext context)
    {
        try
        {
            if (leaving.IsCancellationRequested)
                throw new OutageException("the queue is moving to another worker");
            if (opening is null or { IsFaulted: true })
                opening = Open();
            await opening;
            await context.Invoke();
        }
        catch (OvertakenException error)
        {
            StepDown(error);
            throw new OutageException(error.Message);
        }
    }

    public async Task<Ticket?> Submit(Ticket ticket, int mostQueued)
    {
        var isFull = false;
        var held = await book.Change(ticket.Id, earlier =>
        {
            var earlierStands = earlier is not null && earlier.Place != ticket.Replaces;
            isFull = !earlierStands && IsFullFor(ticket.Share.User, mostQueued);
            return earlierStands || isFull ? earlier : ticket;
        });
        foreach (var client in ticket.Clients)
            attendance.Hear(client);
        Admit();
        return isFull ? null : book.Open.FirstOrDefault(open => open.Place == held!.Place) ?? held;
    }

    public Task<bool> HasRoom(string? user, int mostQueued) => Task.FromResult(!IsFullFor(user, mostQueued));

    public Task<Ticket?> Find(string id) => book.Find(id);

    public async Task<Ticket[]> List(int skip, int take, string? schedule) =>
        Array.ConvertAll(await book.List(Math.Max(0, skip), take, schedule), WithoutFront);

    public Task<Ticket[]> OpenTicks(string schedule) =>
        Task.FromResult(book.Open.Where(ticket => ticket.Tick?.Schedule == schedule).Select(WithoutFront).ToArray());

    public Task<Ticket?> Cancel(string id) => Stop(id, Cancelled);

    public async Task<Ticket?> Attend(string id, string client)
    {
        attendance.Hear(client);
        bool IsNewcomer(Ticket? ticket) => ticket is { Ended: null } && !ticket.Clients.Contains(client);
        var found = await book.Find(id);
        if (!IsNewcomer(found))
            return found;
        return await book.Change(id, held =>
            IsNewcomer(held) ? WithoutFront(held!) with { Clients = [.. attendance.Present(held!), client] } : held
        );
    }

    public Task<Ticket?> Leave(string id, string client, bool mayCancel) => Stop(id, ticket =>
        {
            var left = ticket with { Clients = [.. attendance.Present(ticket).Except([client])] };
            return left.Clients.Length == 0 && mayCancel ? Cancelled(left) : left;
        });

    public Task<string[]> Forget(Ticket[] ended) => book.Forget(ended);

    public Task Refile(string id) => book.Change(id, ticket => ticket, isUnfiled: true);

    public Task Wake()
    {
        Admit();
        alarm.Ring();
        attendance.ForgetAbsent();
        if (filing.IsCompleted && Stopwatch.GetElapsedTime(filedAt) > FileEvery)
            filing = File();
        Telemetry.Queue.Record(Queued, Telemetry.Tag("state", "queued"));
        Telemetry.Queue.Record(book.Open.Count() - Queued, Telemetry.Tag("state", "running"));
        return Task.CompletedTask;
    }

    public Task<FarmLoad> Load()
    {
        var silos = Roster.All.Select(silo => silo.Load).OrderBy(load => load.Address);
        return Task.FromResult(new FarmLoad(Queued, book.Open.Count() - Queued, [.. silos], Indexing: !book.IsWhole));
    }

    /// <summary>The followers may outlive the grain for a moment, and still use its token and its book.</summary>
    public void Dispose() => leaving.Cancel();

    private static Ticket WithoutFront(Ticket ticket) => ticket with { Status = ticket.Status with { Front = null } };

    private bool IsFullFor(string? user, int mostQueued) =>
        Queued >= mostQueued && book.Open.Any(ticket => ticket.Started is null && ticket.Share.User == user);

    private async Task Open()
    {
        book = await TicketBook.Read(farm.Silo.Store, log);
        if (book.IsWhole)
            return;
        filing = File();
        await Task.WhenAny(filing, Task.Delay(IndexingAwaited));
    }

    /// <summary>It also notices, within seconds, that another activation has written.</summary>
    private async Task File()
    {
        try
        {
            await (book.IsWhole ? book.File([]) : Reindexing.Run(book, farm.Silo.Store, leaving.Token));
        }
        catch (OvertakenException error)
        {
            StepDown(error);
        }
        catch (Exception error) when (!leaving.IsCancellationRequested)
        {
            log.NotFiled(error.Message);
        }
        filedAt = Stopwatch.GetTimestamp();
    }

    private void StepDown(OvertakenException error)
    {
        if (leaving.IsCancellationRequested)
            return;
        log.QueueStepsDown(error.Message);
        leaving.Cancel();
        DeactivateOnIdle();
    }

    /// <param name="change">Of an open ticket. If it cancels it, the job is told.</param>
    private async Task<Ticket?> Stop(string id, Func<Ticket, Ticket> change)
    {
        var held = await book.Change(id, ticket =>
            ticket is { Ended: null, Cancelled: false } ? change(WithoutFront(ticket)) : ticket
        );
        if (held is { IsStopping: true } && following.TryGetValue(id, out var interrupt))
            await interrupt.CancelAsync();
        return held;
    }

    /// <summary>A job that is still queued ends at once. One that has started is ended by its follower.</summary>
    private Ticket Cancelled(Ticket ticket)
    {
        if (ticket.Started is not null || following.ContainsKey(ticket.Id))
            return ticket with { Cancelled = true };
        var interrupted = ticket.Status with { State = JobState.Interrupted, Stage = "queued", Note = null };
        return ticket with { Cancelled = true, Ended = farm.Clock.Now, Status = interrupted };
    }

    private void Admit()
    {
        if (leaving.IsCancellationRequested)
            return;
        SiloLoad[] silos = [.. Roster.Usable.Select(silo => silo.Load).OrderBy(load => load.Address)];
        var admission = new Admission(silos, book.Open, allotments, Roster.IsGone);
        allotments = admission.Allotments;
        foreach (var id in allotments.Keys.Where(id => !following.ContainsKey(id)))
        {
            following[id] = new CancellationTokenSource();
            Follow(id, following[id]).Ignore();
        }
        foreach (var (id, wait) in admission.Waits)
            book.Show(id, status => status with { Stage = wait.Stage, Note = wait.Note });
    }

    /// <summary>A job that has just been made again may be of another build than its allotment.</summary>
    private Allotment AllotmentOf(Ticket ticket)
    {
        if (allotments.GetValueOrDefault(ticket.Id)?.Build != ticket.RunsOn)
            Admit();
        return allotments.GetValueOrDefault(ticket.Id) ?? throw new OvertakenException(Ticket.KeyOf(ticket.Id));
    }

    private async Task Follow(string id, CancellationTokenSource interrupt)
    {
        try
        {
            // Admit must have finished its list before a job that ends at once calls it again.
            await Task.Yield();
            await new Follower(id, book, farm, AllotmentOf, leaving.Token).Run(interrupt);
        }
        catch (OvertakenException error)
        {
            StepDown(error);
        }
        catch (Exception error) when (!leaving.IsCancellationRequested)
        {
            log.NotRecorded(id, error.Message);
            await Task.Delay(TimeSpan.FromSeconds(2));
        }
        finally
        {
            following.Remove(id);
            allotments.Remove(id);
            Admit();
        }
    }
}
