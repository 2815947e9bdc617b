namespace RailGrid.Farm;

/// <summary>
/// Sends one job's lots to the least busy of its silos. They are listed anew for each lot, so one that joins mid-job
/// takes a share, and one that falls ill takes no more.
/// </summary>
internal sealed class Dispatcher(Attempt attempt, SiloServices silo) : IDispatcher
{
    private readonly Dictionary<SiloAddress, int> sent = [];

    public int Threads => Targets().Sum(target => target.Threads);

    public bool HasRoom
    {
        get
        {
            lock (sent)
                return Targets().Exists(target => LotsPerThread(target) < IDispatcher.LotsPerThread);
        }
    }

    private Target Own => new(silo.Own.SiloAddress, silo.Solvers.Count);

    public Task<LotReply> Run(Lot lot, CancellationToken stop)
    {
        var choices = Targets;
        async Task<LotReply> Send()
        {
            var target = ClaimIdlest(choices());
            try
            {
                return await RunOn(target.Address, lot, stop);
            }
            catch (Exception error) when (Outage.MayPass(error) && stop.IsCancellationRequested)
            {
                return new LotReply([], IsStopped: true);
            }
            catch (OutageException)
            {
                choices = () => [.. Targets().Where(other => other != target).DefaultIfEmpty(target)];
                throw;
            }
            catch (Exception error) when (Outage.MayPass(error))
            {
                // The silo did not answer. If the lot killed it, it meets the job's trial here, and no further silo.
                choices = () => [Own];
                throw;
            }
            finally
            {
                lock (sent)
                    sent[target.Address]--;
            }
        }
        var patience = new Patience(silo.Workshop.WaitLimit, CancellationToken.None);
        return patience.Through(Send, _ => Telemetry.Retries.Add(lot.Inputs.Length));
    }

    private async Task<LotReply> RunOn(SiloAddress target, Lot lot, CancellationToken stop)
    {
        var id = Guid.NewGuid();
        var worker = silo.Workers.On(target);
        await using var onStop = stop.Register(() => worker.Stop(id).Ignore());
        LotReply? reply = null;
        while (reply is null)
            reply = await worker.Run(id, lot, stop.IsCancellationRequested);

        if (reply.Failure is { Kind: FailureKind.Unavailable } outage)
            throw new OutageException(outage.Message.TrimEnd('.'));
        if (reply.Failure is { } failure)
            throw new JobFailedException(failure);

        // Half a result must not pass for a whole one.
        if (reply.IsStopped && !stop.IsCancellationRequested)
            throw new OutageException("a worker is leaving");
        return reply;
    }

    private List<Target> Targets()
    {
        var allotted = attempt.Trial?.IsAlone == true ? [] : attempt.Allotted().In(silo.Roster);
        return [.. allotted.Select(own => new Target(own.Address, own.Load.Threads)).DefaultIfEmpty(Own)];
    }

    private Target ClaimIdlest(List<Target> targets)
    {
        lock (sent)
        {
            // Jobs do not see each other's lots, so ties must not always fall to the same silo.
            var idlest = targets.Shuffle().MinBy(LotsPerThread)!;
            sent[idlest.Address] = sent.GetValueOrDefault(idlest.Address) + 1;
            return idlest;
        }
    }

    private double LotsPerThread(Target target) => (double)sent.GetValueOrDefault(target.Address) / target.Threads;

    private sealed record Target(SiloAddress Address, int Threads);
}
