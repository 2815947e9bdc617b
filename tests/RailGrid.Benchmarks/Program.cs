using RailGrid.Benchmarks;

var benchmarks = new OrderedDictionary<string, Action<Bench>>
{
    ["kernel"] = KernelBenchmark.Run,
    ["enumerate"] = EnumerationBenchmark.Run,
    ["guangzhou"] = EnumerationBenchmark.Guangzhou,
    ["evolve"] = EvolutionBenchmark.Run,
    ["first-train"] = FirstTrainBenchmark.Run,
    ["day"] = DayBenchmark.Run,
    ["operations"] = OperationsBenchmark.Run,
    ["imported-days"] = OperationsBenchmark.Imported,
    ["real-days"] = RealDaysBenchmark.Run,
    ["real-days-reference"] = RealDaysBenchmark.ByReference,
    ["large"] = LargeBenchmark.Run,
    ["large-effort"] = LargeBenchmark.Effort,
    ["large-rules"] = LargeBenchmark.WithRules,
    ["large-growth"] = LargeBenchmark.Growth,
    ["day-methods"] = DayBenchmark.Methods,
    ["seven-days"] = DayBenchmark.Week,
    ["week"] = WeekBenchmark.Run,
    ["week-methods"] = WeekBenchmark.Methods,
    ["week-waiting"] = WeekBenchmark.Waiting,
    ["week-crowded"] = WeekBenchmark.Crowded,
    ["energy"] = EnergyBenchmark.Run,
    ["energy-seeds"] = EnergyBenchmark.Seeds,
    ["energy-feeds"] = EnergyBenchmark.Feeds,
    ["earlier"] = EarlierBuildBenchmark.Run,
    ["start-up"] = EarlierBuildBenchmark.StartUp,
    ["report"] = ReportBenchmark.Run,
    ["import"] = ImportBenchmark.Run,
    ["gates"] = GateBenchmark.Run,
    ["gates-large"] = GateBenchmark.Large,
    ["farm-scaling"] = bench => FarmBenchmark.Scaling(bench).GetAwaiter().GetResult(),
    ["farm-replay"] = bench => FarmBenchmark.Replayed(bench).GetAwaiter().GetResult(),
    ["farm-load"] = _ => FarmBenchmark.Load().GetAwaiter().GetResult(),
    ["farm-recovery"] = _ => FarmBenchmark.Recovery().GetAwaiter().GetResult(),
    ["farm-storm"] = _ => FarmLimitsBenchmark.Storm().GetAwaiter().GetResult(),
    ["farm-history"] = _ => FarmLimitsBenchmark.History().GetAwaiter().GetResult(),
    ["farm-sweep"] = _ => FarmLimitsBenchmark.LargeSweep().GetAwaiter().GetResult(),
    ["farm-upgrade"] = _ => UpgradeCheck.Run().GetAwaiter().GetResult(),
};

if (
    args is not [var material, .. var names]
    || !Directory.Exists(Path.Combine(material, "baselines"))
    || !names.All(benchmarks.ContainsKey)
)
{
    Console.Error.WriteLine(
        $"usage: RailGrid.Benchmarks FOLDER [{string.Join('|', benchmarks.Keys)} ...]\n"
            + "FOLDER holds baselines/ and data/."
    );
    return 2;
}

using var bench = new Bench(material);
foreach (var name in names.Length > 0 ? names : [.. benchmarks.Keys])
{
    Console.WriteLine($"## {name}");
    benchmarks[name](bench);
}
return 0;
