using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>Where an island sets out from.</summary>
/// <param name="Scale">
/// The size of a small loss in this network, by which every temperature and price is measured: a share of what one
/// line's passengers wait when lines are timed at random.
/// </param>
internal sealed record PeriodicStart(Timed Timed, double Scale)
{
    /// <summary>That share. With it, a scale is about a minute for each passenger who changes from a line.</summary>
    private const double ShareOfTheWaiting = 1.0 / 12;

    /// <summary>Of the wait for a first train, most is there however trains are timed.</summary>
    private const double AvoidableShare = 0.2;

    private const int Stirs = 12;

    // In scales.
    private const double FirstNoise = 30;
    private const double LastNoise = 2;

    public static PeriodicStart Of(PeriodicModel model, PeriodicDraft draft, RandomStream random)
    {
        var times = model.Chains.RandomTimes(random);
        draft.Load(times, new PeriodicPrices(Scale: 1, Trainset: 0));
        var scale = Math.Max(1e-3, ShareOfTheWaiting * Waiting(model.Groups, draft) / model.Chains.Lines.Length);

        var prices = new PeriodicPrices(scale, Trainset: 0);
        var score = draft.Load(times, prices);
        var walk = new PeriodicWalk(model, draft, prices, random);
        for (var stir = 1; stir <= Stirs; stir++)
            score = walk.Stir(FirstNoise * Math.Pow(LastNoise / FirstNoise, (double)stir / Stirs));
        return new PeriodicStart(new Timed([.. draft.Times], score), scale);
    }

    /// <summary>With a step for everyone aboard a train, or a network without changes would have no scale.</summary>
    private static double Waiting(Groups groups, PeriodicDraft draft)
    {
        double waiting = draft.Weights.Linear.DefaultIfEmpty().Max();
        foreach (var (activity, link) in groups.Links.Index())
        {
            double slack = groups.Slack(link, draft.Times);
            var isChange = groups.Network.Activities[activity].Kind == ActivityKind.Change;
            waiting += isChange ? draft.Weights.Linear[activity] * slack : 0;
            waiting += AvoidableShare * draft.Weights.Square[activity] * slack * slack;
        }
        return waiting;
    }
}
