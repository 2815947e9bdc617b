using RailGrid.Benchmarks;

var benchmarks = new OrderedDictionary<string, Action<Bench>>
{
    ["prepare"] = RealScenarios.Prepare,
    ["kernel"] = KernelBenchmark.Run,
    ["enumerate"] = EnumerationBenchmark.Run,
    ["guangzhou"] = EnumerationBenchmark.Guangzhou,
    ["evolve"] = EvolutionBenchmark.Run,
    ["first-train"] = FirstTrainBenchmark.Run,
    ["day"] = DayBenchmark.Run,
    ["bart"] = bench => SharedTrackBenchmark.Run(bench, RealFeed.Bart(bench)),
    ["washington"] = bench => SharedTrackBenchmark.Run(bench, RealFeed.Washington(bench)),
    ["new-york"] = bench => SharedTrackBenchmark.Run(bench, RealFeed.NewYork(bench)),
    ["bengaluru-board"] = SharedTrackBenchmark.Board,
    ["bengaluru"] = bench => SharedTrackBenchmark.CrossingLines(bench, bench.Data("bengaluru-week")),
    ["large-seeds"] = bench => SharedTrackBenchmark.CrossingLines(bench, LargeBenchmark.Metro(bench, seed: 1)),
    ["worths"] = WorthBenchmark.Run,
    ["changes-bengaluru"] = FewChangesBenchmark.Bengaluru,
    ["changes-washington"] = FewChangesBenchmark.Washington,
    ["next-week"] = FewChangesBenchmark.NextWeek,
    ["edits"] = EditBenchmark.Run,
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
    ["timpasslib"] = ClockFaceBenchmark.Instances,
    ["timpasslib-long"] = ClockFaceBenchmark.Long,
    ["caltrain"] = ClockFaceBenchmark.Caltrain,
    ["crews-delhi"] = CrewsBenchmark.Delhi,
    ["crews-bengaluru"] = bench => CrewsBenchmark.OfADay(bench, bench.Data("bengaluru-operations")),
    ["crews-washington"] = bench => CrewsBenchmark.OfADay(bench, RealFeed.Washington(bench)),
    ["crews-new-york"] = bench => CrewsBenchmark.OfADay(bench, RealFeed.NewYork(bench)),
    ["earlier"] = EarlierBuildBenchmark.Run,
    ["start-up"] = EarlierBuildBenchmark.StartUp,
    ["report"] = ReportBenchmark.Run,
    ["import"] = ImportBenchmark.Run,
    ["gates"] = GateBenchmark.Run,
    ["gates-large"] = GateBenchmark.Large,
    ["farm-scaling"] = bench => FarmBenchmark.Scaling(bench).GetAwaiter().GetResult(),
    ["farm-units"] = _ => FarmSharingBenchmark.Units().GetAwaiter().GetResult(),
    ["farm-fairness"] = _ => FarmSharingBenchmark.Fairness().GetAwaiter().GetResult(),
    ["farm-replay"] = bench => FarmBenchmark.Replayed(bench).GetAwaiter().GetResult(),
    ["farm-load"] = _ => FarmBenchmark.Load().GetAwaiter().GetResult(),
    ["farm-recovery"] = _ => FarmBenchmark.Recovery().GetAwaiter().GetResult(),
    ["farm-storm"] = _ => FarmLimitsBenchmark.Storm().GetAwaiter().GetResult(),
    ["farm-history"] = _ => FarmLimitsBenchmark.History().GetAwaiter().GetResult(),
    ["farm-sweep"] = _ => FarmLimitsBenchmark.LargeSweep().GetAwaiter().GetResult(),
    ["farm-upgrade"] = _ => UpgradeCheck.Run().GetAwaiter().GetResult(),
};

if (args is not [var material, .. var names] || !Directory.Exists(material) || !names.All(benchmarks.ContainsKey))
{
    Console.Error.WriteLine(
        $"usage: RailGrid.Benchmarks FOLDER [{string.Join('|', benchmarks.Keys)} ...]\n"
            + "FOLDER holds data/, with the real networks."
    );
    return 2;
}

using var bench = new Bench(material);
var status = 0;
foreach (var name in names.Length > 0 ? names : [.. benchmarks.Keys])
{
    Console.WriteLine($"## {name}");
    try
    {
        benchmarks[name](bench);
    }
    catch (FileNotFoundException missing)
    {
        Console.WriteLine($"stopped: {missing.Message}");
        status = 1;
    }
}
return status;
