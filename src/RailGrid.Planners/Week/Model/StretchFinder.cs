using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>
/// The headways (g6) and (g7) between two legs. If train A goes first, B's number is at least <paramref name="Ahead"/>
/// above A's. If B does, A's is at least <paramref name="Behind"/> above B's.
/// </summary>
internal readonly record struct Spacing(int LegA, int LegB, int Ahead, int Behind);

/// <summary>
/// Track along which a run of train A and a run of train B cannot change places: one order holds for all its spacings.
/// </summary>
internal sealed record Stretch(int A, int B, Spacing[] Spacings);

/// <summary>Finds the stretches of every two trains that run on a common day and could meet.</summary>
internal sealed class StretchFinder(Scenario scenario, Corridor corridor)
{
    private readonly int leaving = scenario.Get(WeekSettings.DepartureHeadway);
    private readonly int arriving = scenario.Get(WeekSettings.ArrivalHeadway);

    /// <summary>Whether the dwell ranges alone would let A, or B, fall behind between two spacings.</summary>
    public static (bool A, bool B) CanFallBehind(TrainPath a, TrainPath b, Spacing before, Spacing after) =>
        (
            (after.LegA == before.LegA ? 0 : a.Slack[after.LegA - a.FirstLeg]) >= before.Ahead + after.Behind,
            (after.LegB == before.LegB ? 0 : b.Slack[after.LegB - b.FirstLeg]) >= before.Behind + after.Ahead
        );

    public IEnumerable<Stretch> All()
    {
        var paths = corridor.Paths;
        foreach (var (first, a) in paths.Index())
        {
            var callOf = a
                .Calls.Zip(a.Calls.Skip(1), (from, to) => new Section(from.Station, to.Station))
                .Index()
                .ToDictionary(call => call.Item, call => call.Index);
            for (var second = first + 1; second < paths.Length; second++)
            {
                var b = paths[second];
                if ((a.Train.Days & b.Train.Days) == 0)
                    continue;
                foreach (var spacings in Between(a, b, callOf))
                {
                    // Periodic runs share their numbers (g8, g9), so only the count of periods between two runs
                    // matters.
                    for (var apart = 1 - a.Train.Trips.Length; apart < b.Train.Trips.Length; apart++)
                    {
                        var later = apart * corridor.PeriodSteps;
                        if (spacings.TrueForAll(gap => b.Any.First + later - a.Any.Last - a.TotalSlack >= gap.Ahead))
                            continue;
                        if (spacings.TrueForAll(gap => a.Any.First - later - b.Any.Last - b.TotalSlack >= gap.Behind))
                            continue;
                        yield return new Stretch(
                            first,
                            second,
                            [
                                .. spacings.Select(gap =>
                                    gap with
                                    {
                                        Ahead = gap.Ahead - later,
                                        Behind = gap.Behind + later,
                                    }
                                ),
                            ]
                        );
                    }
                }
            }
        }
    }

    private List<List<Spacing>> Between(TrainPath a, TrainPath b, Dictionary<Section, int> callOf)
    {
        var stretches = new List<List<Spacing>>();
        for (var j = 0; j < b.LegFrom.Length; j++)
        {
            if (!callOf.TryGetValue(new Section(b.Calls[j].Station, b.Calls[j + 1].Station), out var i))
                continue;
            var leaves = a.Calls[i].Departure - b.Calls[j].Departure;
            var arrives = a.Calls[i + 1].Arrival - b.Calls[j + 1].Arrival;
            var next = new Spacing(
                a.LegFrom[i],
                b.LegFrom[j],
                Steps(Math.Max(leaving + leaves, arriving + arrives)),
                Steps(Math.Max(leaving - leaves, arriving - arrives))
            );

            var through = i > 0 && j > 0;
            var mayPass = scenario.Network.Stations[a.Calls[i].Station].Overtaking;
            if (through && a.Calls[i - 1].Station == b.Calls[j - 1].Station)
            {
                if (mayPass && CanFallBehind(a, b, stretches[^1][^1], next) is not (false, false))
                    stretches.Add([]);
            }
            else if (through && !mayPass)
            {
                // Where two lines join without a passing track, trains leave in the order in which they came.
                var came = a.Calls[i].Arrival - b.Calls[j].Arrival;
                stretches.Add([new Spacing(a.LegFrom[i - 1], b.LegFrom[j - 1], Steps(came), Steps(-came))]);
            }
            else
            {
                stretches.Add([]);
            }

            if (stretches[^1] is [.., var last] && (last.LegA, last.LegB) == (next.LegA, next.LegB))
            {
                stretches[^1][^1] = last with
                {
                    Ahead = Math.Max(last.Ahead, next.Ahead),
                    Behind = Math.Max(last.Behind, next.Behind),
                };
            }
            else
            {
                stretches[^1].Add(next);
            }
        }
        return stretches;
    }

    private int Steps(int seconds) => (int)Math.Ceiling((double)seconds / corridor.Step);
}
