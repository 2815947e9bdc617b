using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Each section's length from <c>lines.csv</c>, with its gradient, speed limit and regeneration from <c>track.csv</c>.
/// </summary>
internal sealed class Alignment
{
    private const int MostFaultsListed = 20;
    private readonly Network network;
    private readonly Traction traction;
    private readonly Stretch level;
    private readonly Dictionary<Section, Stretch> given = [];
    private readonly Dictionary<(Section, Pattern?), Stretch?> measured = [];
    private readonly OrderedDictionary<Section, Fault> faults = [];

    public Alignment(Scenario scenario, Traction traction)
    {
        network = scenario.Network;
        this.traction = traction;
        level = new Stretch(
            0,
            scenario.Get(EnergySettings.MaxSpeed) / Traction.KmhPerMetreASecond,
            0,
            scenario.Get(EnergySettings.Regeneration)
        );
        if (!scenario.Tables.TryGetValue(PlannerTables.Alignment.File, out var table))
            return;
        using var row = table.Open();
        Column from = row.Column("from");
        Column to = row.Column("to");
        Column gradient = row.Column("gradient_permille");
        Column speed = row.Column("max_speed_kmh");
        Column regeneration = row.Column("regeneration");
        var sections = network.Patterns.SelectMany(pattern => pattern.Sections()).ToHashSet();
        row.ForEachRow(() =>
        {
            var section = new Section(row.Station(from, network), row.Station(to, network));
            if (!sections.Contains(section))
            {
                throw row.Fault(
                    $"no line runs straight from {network.Describe(section)}",
                    "Give two neighbouring stations, in running order"
                );
            }
            var stretch = new Stretch(
                0,
                row.IsBlank(speed)
                    ? level.SpeedLimit
                    : Math.Min(level.SpeedLimit, row.Number(speed, 1, 600) / Traction.KmhPerMetreASecond),
                row.IsBlank(gradient) ? 0 : row.Number(gradient, -150, 150) / 1000,
                row.IsBlank(regeneration) ? level.Regeneration : row.Number(regeneration, 0, 1)
            );
            if (!given.TryAdd(section, stretch) && given[section] != stretch)
                throw row.Fault($"{network.Describe(section)} has an earlier row", "Keep one of the two");
        });
        foreach (var (section, stretch) in given.ToList())
            given.TryAdd(new(section.To, section.From), stretch with { Gradient = -stretch.Gradient });
    }

    /// <summary>
    /// The section of a run that is scheduled to take <paramref name="seconds"/>. What is wrong with it waits for
    /// <see cref="RequireSound"/>.
    /// </summary>
    public Stretch Of(Section section, Pattern? own, int seconds, Location where)
    {
        if (!measured.TryGetValue((section, own), out var stretch))
            measured[(section, own)] = stretch = Measure(section, own);
        if (stretch is null)
        {
            faults.TryAdd(
                section,
                new Fault(
                    where,
                    $"there is no distance from {network.Describe(section)}",
                    $"Fill in km at both stations in {Pattern.File}; it counts from the line's first station, so it must rise"
                )
            );
        }
        else if (traction.ShortestRun(stretch) is var shortest && seconds < shortest - 1e-9)
        {
            faults.TryAdd(
                section,
                new Fault(
                    where,
                    $"no train can run the {stretch.Metres:0} m from {network.Describe(section)} in {seconds} s: it needs {shortest:0.0} s",
                    "Correct the time or km, or raise energy.max_speed_kmh, energy.acceleration or energy.braking"
                )
            );
        }
        return stretch ?? level with { Metres = 1 };
    }

    public void Examine(Pattern pattern)
    {
        foreach (var (index, section) in pattern.Sections().Index())
        {
            Of(
                section,
                pattern,
                pattern.Calls[index + 1].Arrival - pattern.Calls[index].Departure,
                pattern.Where(index + 1)
            );
        }
    }

    public void RequireSound()
    {
        if (faults.Count > 0)
            throw new InputException([.. faults.Values.Take(MostFaultsListed)]);
    }

    /// <summary>
    /// Along the train's own line, else along any that has both stations, either way. A train that skips stops feels
    /// the means.
    /// </summary>
    private Stretch? Measure(Section section, Pattern? own)
    {
        var found =
            from pattern in network.Patterns
            from first in Enumerable
                .Range(0, pattern.Calls.Length)
                .Where(call => pattern.Calls[call].Station == section.From)
            from last in Enumerable
                .Range(0, pattern.Calls.Length)
                .Where(call => pattern.Calls[call].Station == section.To)
            orderby Math.Abs(last - first), last < first, pattern != own
            select (pattern, first, last);
        foreach (
            var (pattern, first, last) in found.ToList() is var all
                ? all.TakeWhile(way => Math.Abs(way.last - way.first) == Math.Abs(all[0].last - all[0].first))
                : []
        )
        {
            var parts = new List<Stretch>();
            var step = Math.Sign(last - first);
            for (var call = first; call != last; call += step)
            {
                var metres = 1000 * step * (pattern.Km?[call + step] - pattern.Km?[call]) ?? double.NaN;
                parts.Add(
                    given.GetValueOrDefault(
                        new(pattern.Calls[call].Station, pattern.Calls[call + step].Station),
                        level
                    ) with
                    {
                        Metres = Math.Round(metres, 3),
                    }
                );
            }
            if (parts.Exists(part => part.Metres <= 0))
                return null;
            var length = parts.Sum(part => part.Metres);
            if (double.IsNaN(length))
                continue;
            return new Stretch(
                length,
                parts.Min(part => part.SpeedLimit),
                parts.Sum(part => part.Gradient * part.Metres) / length,
                parts[^1].Regeneration
            );
        }
        return null;
    }
}
