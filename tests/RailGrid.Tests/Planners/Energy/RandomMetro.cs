using System.Text;
using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners.Energy;
using RailGrid.Search;

namespace RailGrid.Tests.Energy;

/// <summary>
/// A <see cref="RandomNetwork"/> with distances, an hour's period and crowded walks. Even seeds have a timetable for
/// today.
/// </summary>
internal static class RandomMetro
{
    public static Scenario Of(int seed, params string[] settings)
    {
        using var network = new RandomNetwork(seed, stations: 5 + seed % 5, lines: 2 + seed % 3, grain: 45);
        var text = new StringBuilder("line,direction,station,run_s,dwell_s,km\n");
        foreach (var pattern in network.Read().Network.Patterns)
        {
            // Lines that share a section take the same time over it, or today's trains would overtake.
            var hundredsOfMetres = 0;
            foreach (var (index, call) in pattern.Calls.Index())
            {
                var seconds = 0;
                if (index > 0)
                {
                    var length = 4 + 3 * ((call.Station + pattern.Calls[index - 1].Station) % 4);
                    seconds = 35 + 5 * length;
                    hundredsOfMetres += length;
                }
                var km = hundredsOfMetres / 10.0;
                text.Append($"{pattern.Line},{pattern.Direction},S{call.Station},{seconds},30,{km}\n");
            }
        }
        network.Folder.Write("lines.csv", text.ToString());
        if (seed % 2 == 0)
        {
            var lines = network.Read().Network;
            Trip[] trips =
            [
                .. lines.Patterns.SelectMany(pattern =>
                    Enumerable.Range(0, 9).Select(k => pattern.TripAt(27_000 + 720 * k + network.Random.Below(300)))
                ),
            ];
            File.WriteAllBytes(network.Folder["timetable.csv"], CsvWriter.ToBytes(TimetableFile.ToSheet(trips, lines)));
        }
        return network.Read([
            "period.end=08:50",
            "energy.typical_headway_s=600",
            "energy.min_headway_s=20",
            "energy.doors=4",
            "energy.dwell_boarding_s=0.5",
            "energy.change_crowding_s=0.7",
            "energy.gate_walk_s=20",
            "energy.entry_crowding_s=50",
            "energy.exit_crowding_s=0.3",
            "energy.detour_s=900",
            "energy.restart_rounds=1",
            .. settings,
        ]);
    }

    /// <summary>The whole period, with random times and splitting rates that keep the rules.</summary>
    public static Stage AnyPlan(this EnergyProblem problem, int seed)
    {
        var window = problem.Open(problem.Whole(problem.Reference));
        return problem.Whole(new RandomPlans(window, new Repair(window), new RandomStream(seed)).Draw());
    }
}
