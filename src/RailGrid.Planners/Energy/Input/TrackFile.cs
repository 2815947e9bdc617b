using RailGrid.Core;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Reads <c>track.csv</c>: sections' gradients, speed limits and regeneration, but not their lengths.
/// </summary>
internal static class TrackFile
{
    private const double SteepestPermille = 150;
    private const double FastestKmh = 600;

    /// <param name="level">What a blank cell means. No row can raise its speed limit.</param>
    public static Dictionary<Section, SectionProfile> Read(Scenario scenario, SectionProfile level)
    {
        var profiles = new Dictionary<Section, SectionProfile>();
        if (!scenario.Tables.TryGetValue(PlannerTables.Alignment.File, out var table))
            return profiles;
        using var row = table.Open();
        Column from = row.Column("from");
        Column to = row.Column("to");
        Column gradient = row.Column("gradient_permille");
        Column speed = row.Column("max_speed_kmh");
        Column regeneration = row.Column("regeneration");
        var network = scenario.Network;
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

            var profile = level;
            if (!row.IsBlank(speed))
            {
                var limit = row.Number(speed, 1, FastestKmh) / Traction.KmhPerMetreASecond;
                profile = profile with { SpeedLimit = Math.Min(level.SpeedLimit, limit) };
            }
            if (!row.IsBlank(gradient))
                profile = profile with { Gradient = row.Number(gradient, -SteepestPermille, SteepestPermille) / 1000 };
            if (!row.IsBlank(regeneration))
                profile = profile with { Regeneration = row.Number(regeneration, 0, 1) };
            if (!profiles.TryAdd(section, profile) && profiles[section] != profile)
                throw row.Fault($"{network.Describe(section)} has an earlier row", "Keep one of the two");
        });

        // A row holds both ways, unless the way back has its own.
        foreach (var (section, profile) in profiles.ToList())
            profiles.TryAdd(new Section(section.To, section.From), profile with { Gradient = -profile.Gradient });
        return profiles;
    }
}
