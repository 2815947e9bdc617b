using Orleans.Runtime.Placement;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// Sends one job's units to the least busy silo. Orleans alone would place them all beside the coordinator. Silos are
/// listed anew for each unit, so one that joins mid-job takes a share. A unit that is lost is sent again to the
/// coordinator's own silo: if it was the cause, it then meets the job's <see cref="Trial"/>, and no further silo.
/// </summary>
internal sealed class Dispatcher(string job, JobOrigin origin, SiloServices silo, Trial? trial) : IDispatcher
{
    /// <summary>One unit queued behind each running one keeps the threads busy while replies travel.</summary>
    public const int UnitsPerThread = 2;
    private readonly Dictionary<SiloAddress, UnitsOnSilo> loads = [];

    public int Threads => silo.Solvers.Count * Math.Max(1, silo.ActiveSilos.Count);

    public Task<UnitReply>? TryStart(Unit unit, CancellationToken stop) =>
        Claim(isAgain: false) is { } target ? Run(unit, target, stop) : null;

    private Task<UnitReply> Run(Unit unit, SiloAddress first, CancellationToken stop)
    {
        var claimed = first;
        async Task<UnitReply> Send()
        {
            var target = claimed ?? Claim(isAgain: true)!;
            claimed = null;
            try
            {
                var reply = await RunOn(unit, target, stop);

                // A unit that stopped unasked was on a silo that is leaving, and half a result must not pass for a
                // whole one.
                var isAsAsked = reply.State == UnitState.Finished || stop.IsCancellationRequested;
                return isAsAsked ? reply : throw new OutageException("a worker is leaving");
            }
            catch (Exception error) when (Outage.MayPass(error) && stop.IsCancellationRequested)
            {
                return new UnitReply(UnitState.Stopped);
            }
            finally
            {
                lock (loads)
                    loads[target].Units--;
            }
        }
        return new Patience(silo.Workshop.WaitLimit, CancellationToken.None).Through(Send, _ =>
            Telemetry.Retries.Add(1)
        );
    }

    private async Task<UnitReply> RunOn(Unit unit, SiloAddress target, CancellationToken stop)
    {
        var id = Guid.NewGuid();
        IUnitGrain grain = unit.Step.Kind switch
        {
            UnitKind.RoutingPlan => silo.Grains.GetGrain<IRoutingPlanGrain>(id),
            UnitKind.HeadwayCombination => silo.Grains.GetGrain<IHeadwayCombinationGrain>(id),
            UnitKind.Island => silo.Grains.GetGrain<IIslandGrain>(id),
            _ => silo.Grains.GetGrain<ITaskGrain>(id),
        };
        RequestContext.Set(IPlacementDirector.PlacementHintKey, target);
        await using var onStop = stop.Register(() => grain.Stop().Ignore());
        while (true)
        {
            var reply = await grain.Run(new UnitOrder(job, unit.Step.Name, unit.Input, origin));
            lock (loads)
                loads[target].Threads = reply.SiloThreads;
            if (reply.Failure is { Kind: FailureKind.Unavailable } outage)
                throw new OutageException(outage.Message.TrimEnd('.'));
            if (reply.Failure is { } failure)
                throw new JobFailedException(failure);
            if (reply.State != UnitState.Running)
                return reply;
        }
    }

    private SiloAddress? Claim(bool isAgain)
    {
        lock (loads)
        {
            var own = silo.Membership.SiloAddress;
            var active = isAgain || trial?.IsAlone == true ? [own] : silo.ActiveSilos.DefaultIfEmpty(own).ToArray();

            // Jobs do not see each other's units, so ties must not always fall to the same silo.
            Random.Shared.Shuffle(active);
            foreach (var address in active)
                loads.TryAdd(address, new UnitsOnSilo { Threads = silo.Solvers.Count });
            var idlest = active.MinBy(address => (double)loads[address].Units / loads[address].Threads)!;

            if (!isAgain && loads[idlest].Units >= UnitsPerThread * loads[idlest].Threads)
                return null;
            loads[idlest].Units++;
            return idlest;
        }
    }

    private sealed class UnitsOnSilo
    {
        public int Units { get; set; }

        public int Threads { get; set; }
    }
}
