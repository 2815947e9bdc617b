using RailGrid.Core;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>What following a ticket takes, beside the queue's own book.</summary>
internal sealed record FollowerServices(
    SiloServices Silo,
    Intake Intake,
    ResultExports Exports,
    TickComparer Comparer,
    FarmClock Clock
);

/// <summary>Takes one ticket from its start to its end.</summary>
internal sealed class Follower(
    string id,
    TicketBook book,
    FollowerServices farm,
    Func<Ticket, Allotment> allot,
    CancellationToken leave
)
{
    private const int MostRemakes = 2;
    private const string MovedToAnotherBuild =
        "The farm changed its version of RailGrid before this job had ended, "
        + "so it was run from the start on the new one.";

    /// <summary>Among a schedule's newest jobs, where its previous plan is looked for.</summary>
    private const int TicksLookedAt = 1000;
    private readonly Patience patience = new(Patience.Long, leave);

    public async Task Run(CancellationTokenSource interrupt)
    {
        var running = new JobStatus { State = JobState.Running };
        var ticket = await Change(held =>
            held.Started is null ? held with { Started = farm.Clock.Now, Status = running } : held
        );
        if (ticket is not { Ended: null })
            return;
        if (ticket.Cancelled)
            await interrupt.CancelAsync();

        if (
            ticket is { Tick: { } due, Previous: null }
            && PlannerCatalogue.Named(ticket.Request.Problem).StartsFromAPlan
        )
        {
            ticket = await FromPrevious(ticket, due);
        }

        var status = await RunJob(ticket, interrupt.Token);
        var ending = ticket with { Status = status };
        if (ticket.Tick is { } tick && status.Result is not null)
            ending = await WrapUp(ending, tick);
        await Change(held =>
            held with
            {
                Status = ending.Status,
                Feed = ending.Feed,
                Comparison = ending.Comparison,
                Ended = farm.Clock.Now,
            }
        );
    }

    private static Ticket Noting(Ticket ticket, string note) =>
        ticket with
        {
            Status = ticket.Status with { Note = note },
        };

    /// <summary>
    /// A job is made again, from the files that were uploaded, if its stored inputs are damaged or its build has left.
    /// </summary>
    private async Task<JobStatus> RunJob(Ticket ticket, CancellationToken interrupt)
    {
        var remakes = 0;
        while (true)
        {
            var status = await RunOnItsBuild(ticket, interrupt);
            if (status is not null && (status.Failure?.Kind != FailureKind.Damaged || remakes == MostRemakes))
                return status;
            remakes += status is null ? 0 : 1;
            try
            {
                var again = await Patiently(() => farm.Intake.Prepare(ticket));
                string[] warnings = status is null
                    ? [.. ticket.Warnings.Union([MovedToAnotherBuild])]
                    : ticket.Warnings;
                ticket = (
                    await Change(held => held with { Job = again.Job, Build = again.Build, Warnings = warnings })
                )!;
            }
            catch (Exception error) when (error is InputException or InfeasibleException)
            {
                return (status ?? new JobStatus()) with { State = JobState.Failed, Failure = Failure.Of(error) };
            }
        }
    }

    /// <summary>Null if that build leaves first.</summary>
    private async Task<JobStatus?> RunOnItsBuild(Ticket ticket, CancellationToken interrupt)
    {
        Allotment Allotted() => farm.Silo.Roster.IsGone(ticket.RunsOn) ? throw new BuildGoneException() : allot(ticket);
        void Report(JobStatus now) => book.Show(id, _ => now);
        try
        {
            return await farm.Silo.Client.Run(
                ticket.Job!,
                Allotted,
                ticket.Request.TimeLimit,
                Report,
                interrupt,
                leave
            );
        }
        catch (BuildGoneException)
        {
            return null;
        }
    }

    /// <summary>Adds a tick's feed and its comparison. The plan is kept, whatever becomes of those.</summary>
    private async Task<Ticket> WrapUp(Ticket ticket, Tick tick)
    {
        var counted = await Change(held => held with { WrapUps = held.WrapUps + 1 });
        if (counted?.WrapUps > Trial.MostLosses)
            return Noting(ticket, "There is no feed or comparison: a worker was lost each time that they were made.");
        async Task Try(string what, Func<Task<Ticket>> add)
        {
            try
            {
                ticket = await Patiently(add);
            }
            catch (Exception error) when (error is not OvertakenException && !leave.IsCancellationRequested)
            {
                ticket = Noting(ticket, $"There is no {what}: {Failure.Of(error).Message}");
            }
        }
        await Try("feed", async () => ticket with { Feed = await StoreFeed(ticket.Status, tick) });
        await Try("comparison", async () => ticket with { Comparison = await CompareWithPrevious(ticket, tick) });
        return ticket;
    }

    private async Task<string> StoreFeed(JobStatus status, Tick tick)
    {
        var feed = await farm.Exports.Feed(status, plan: null, folder: null, tick.InItsWeek(new()));
        return await farm.Silo.Store.Put(feed.Zip);
    }

    private async Task<TickComparison?> CompareWithPrevious(Ticket ticket, Tick tick) =>
        await PreviousOf(tick) is { } previous ? await farm.Comparer.Compare(ticket, ticket.Status, previous) : null;

    /// <summary>It is looked for only now, since it may still have been running when the tick came.</summary>
    private async Task<Ticket> FromPrevious(Ticket ticket, Tick tick)
    {
        if (await Patiently(() => PreviousOf(tick)) is not { } previous)
            return ticket;
        try
        {
            var again = await Patiently(() => farm.Intake.Prepare(ticket with { Previous = previous.Status.Result }));
            return (
                await Change(held =>
                    held with
                    {
                        Job = again.Job,
                        Build = again.Build,
                        Previous = again.Previous,
                        Warnings = again.Warnings,
                    }
                )
            )!;
        }
        catch (Exception error) when (error is InputException or InfeasibleException or DamagedBlobException)
        {
            var warning = $"The week is planned afresh, since it cannot start from the previous plan: {error.Message}";
            return (await Change(held => held with { Warnings = [.. held.Warnings.Append(warning).Distinct()] }))!;
        }
    }

    private async Task<Ticket?> PreviousOf(Tick tick)
    {
        while (!book.IsWhole)
            await Task.Delay(Outage.RetryAfter, leave);
        return (await book.List(0, TicksLookedAt, tick.Schedule))
            .Where(other => other.Tick!.Time < tick.Time && other.Status.Result is not null)
            .MaxBy(other => other.Tick!.Time);
    }

    /// <summary>A ticket that has ended stays as it is.</summary>
    private Task<Ticket?> Change(Func<Ticket, Ticket> change) =>
        Patiently(() => book.Change(id, held => held is { Ended: null } ? change(held) : held));

    private Task<T> Patiently<T>(Func<Task<T>> step) =>
        patience.Through(step, cause => book.Show(id, status => Patience.Waiting(status, cause)));
}
