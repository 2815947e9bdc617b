using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>The fleets whose empty runs no longer do for their trips.</summary>
internal sealed class UnfitFleets(Scenario scenario, Circulation circulation)
{
    private readonly Fleets fleets = scenario.Operating.Fleets;

    public HashSet<Fleet> Find() => [.. Astray(), .. InTheWay()];

    /// <summary>A set is not home at night, or stands where there is no room.</summary>
    public IEnumerable<Fleet> Astray()
    {
        var checker = new TimetableChecker([.. TimetableChecker.OfStabling(scenario)]);
        return from duties in circulation.Duties.GroupBy(duty => fleets.Of(duty[0]))
            where checker.Check(new Circulation([.. duties]).AsOperation(scenario.Network)).Count > 0
            select duties.Key;
    }

    private IEnumerable<Fleet> InTheWay()
    {
        var runs = circulation.EmptyRuns.ToLookup(run => run.Name, fleets.Of);
        var checker = TimetableChecker.OfTrack(scenario).And(new PlatformRule(scenario, countsNights: true));
        return checker
            .Check(circulation.AsOperation(scenario.Network))
            .SelectMany(conflict => conflict.Trips)
            .SelectMany(name => runs[name]);
    }
}
