using System.Security.Cryptography;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Reads a scenario from its folder.</summary>
internal sealed class ScenarioFolder
{
    private static readonly (Setting, string)[] WholeDay =
    [
        (ScenarioSettings.Start, "00:00"),
        (ScenarioSettings.End, "48:00"),
    ];

    private readonly string folder;
    private readonly bool uploaded;
    private readonly ReadOptions options;

    /// <summary>The timetables that settings name, as files of the scenario.</summary>
    private readonly Dictionary<string, InputFile> copies = [];

    /// <param name="uploaded">The folder is a server's copy, which no message may name.</param>
    public ScenarioFolder(string path, IEnumerable<string> overrides, Action<Phrase> warn, bool uploaded = false)
    {
        this.uploaded = uploaded;
        var namesSettingsFile = File.Exists(path) && Path.GetFileName(path) == Settings.File;
        folder = namesSettingsFile ? Path.GetDirectoryName(Path.GetFullPath(path))! : path;
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                new(path),
                "there is no such folder",
                "Give the folder that holds scenario.toml, stations.csv, lines.csv and demand.csv"
            );
        }
        var file = Require(Settings.File, "Create it with format = 1, a name, and start and end under [period]");
        Settings = SettingsReader.Override(SettingsReader.Read(file, warn), overrides);
        options = ReadOptions.From(Settings, warn);

        // Pieces of work have their own times, so their scenario needs no period.
        foreach (var (setting, time) in IsOnlyWork ? WholeDay : [])
            Settings = Settings.Has(setting) ? Settings : Settings.With(setting, time);
    }

    public Settings Settings { get; }

    public string Root => folder;

    /// <summary>A farm keeps the scenario that a copy was made from, so a copy needs no backups.</summary>
    public bool IsCopy => uploaded;

    /// <summary>The path of a timetable that stands in for the scenario's own.</summary>
    public string? OtherTimetable { get; init; }

    public ReadOptions Options => options;

    /// <summary>The SHA-256 of each file read so far.</summary>
    public SortedDictionary<string, string> Hashes { get; } = new(StringComparer.Ordinal);

    /// <summary>It has a planner's own table in their place.</summary>
    private bool HasNoLines =>
        IsOnlyWork || (Open(Pattern.File) is null && Open(PeriodicInstance.ActivitiesShape.File) is not null);

    /// <summary>It has pieces of work, and may then do without stations and passengers too.</summary>
    private bool IsOnlyWork => Open(Pattern.File) is null && Open(Workload.Shape.File) is not null;

    /// <param name="variants">
    /// Other settings that the scenario will be run under, since they may name other tables.
    /// </param>
    public Scenario Read(IEnumerable<Settings>? variants = null)
    {
        var network = ReadNetwork();
        var demand = IsOnlyWork
            ? Demand.EveryDay([])
            : Required(DemandReader.Shape, row => DemandReader.Read(row, network));
        var tables = new SortedDictionary<string, Table>(StringComparer.Ordinal);
        var shapes = (variants ?? [Settings]).SelectMany(PlannerTables.All);
        foreach (
            var shape in shapes.Concat(OperatingRules.Tables).Concat(FeedSource.KeptWithResults).Append(Demand.Estimate)
        )
        {
            if (!tables.ContainsKey(shape.File) && Optional(shape, row => row.ToTable()) is { } table)
                tables[shape.File] = table;
        }
        var scenario = new Scenario(Settings, network, demand, ReadToday(network), tables).With(Settings);

        scenario = scenario with { Named = ReadNamed(scenario, variants ?? [Settings]) };

        // A sweep may give each point the other half of a what-if.
        if (variants is null)
            scenario = scenario.Under(Settings);

        // Their faults are found now, with those of the other files, and not on a farm.
        _ = scenario.Operating;
        return scenario;
    }

    /// <summary>Warns of a table that no planner reads, if its name is nearly that of one which is missing.</summary>
    public void WarnOfMisnamedFiles()
    {
        TableShape[] optional =
        [
            .. PlannerTables.All(Settings),
            .. OperatingRules.Tables,
            TimetableFile.Shape,
            NetworkReader.Transfers,
        ];
        var missing = optional
            .Where(shape => Open(shape.File) is null)
            .Select(shape => Path.GetFileNameWithoutExtension(shape.File));
        foreach (
            var name in Directory.GetFiles(folder).Select(path => Path.GetFileName(path)).Order(StringComparer.Ordinal)
        )
        {
            var stem = TableShape.Normalise(name.Split('.')[0]);
            if (!name.EndsWith(".bak", StringComparison.Ordinal) && TableReader.MeantBy(stem, missing) is { } meant)
                options.Warn($"{name} is not read. If it is meant to be, save it as {meant}.csv.");
        }
    }

    /// <summary>The file that a name stands for. Null if there is none.</summary>
    public InputFile? Open(string name) =>
        name == Scenario.TimetableFile && OtherTimetable is { } path
            ? InputFile.At(path)
            : copies.GetValueOrDefault(name) ?? InputFile.In(folder, name);

    /// <summary>
    /// In which a file's times are read, if they are in UTC: the one that is stated, or else the feed's.
    /// </summary>
    public TimeZoneInfo Zone(string? stated, string path, Action<Phrase> note)
    {
        var name = stated ?? Optional(FeedSource.Agencies, FeedAgency.ReadAll)?.FirstOrDefault()?.TimeZone;
        if (name is null || !TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone))
        {
            var lack = name is null ? "the scenario has no time zone" : $"this machine has no time zone '{name}'";
            throw new InputException(
                new(path),
                $"its times are in UTC, and {lack}",
                $"Give {RidershipOption.TimeZone.Named}, as in Europe/Paris, or UTC to take them as they stand"
            );
        }
        note(
            $"The times are marked as UTC, and were read in {name}. "
                + $"{RidershipOption.TimeZone.Given("UTC")} takes them as they stand."
        );
        return zone;
    }

    public Network ReadNetwork()
    {
        var stations =
            IsOnlyWork && Open(NetworkReader.Stations.File) is null
                ? Quietly(Workload.Shape, Workload.PlacesIn)
                : Required(NetworkReader.Stations, NetworkReader.ReadStations);
        var network = new Network(stations, [], []);
        var patterns = HasNoLines
            ? []
            : Required(NetworkReader.Lines, row => NetworkReader.ReadLines(row, network, options.Warn));
        network = new Network(stations, patterns, []);
        var transfers = Optional(NetworkReader.Transfers, row => NetworkReader.ReadTransfers(row, network));
        return new Network(stations, patterns, transfers ?? []);
    }

    public Trip[] ReadToday(Network network) =>
        Optional(TimetableFile.Shape, row => TimetableFile.Read(row, network)) ?? [];

    private Dictionary<string, WorkingTimetable> ReadNamed(Scenario scenario, IEnumerable<Settings> variants)
    {
        var found = new Dictionary<string, WorkingTimetable>();
        foreach (var (name, where) in NamedTimetables.In(variants))
        {
            var given = TimetableSource.Read(
                NamedTimetables.Locate(name, where, folder, uploaded),
                scenario,
                options,
                uploaded ? folder : null
            );
            found[name] = WorkingTimetable.Of(given);
            foreach (var (file, contents) in NamedTimetables.Files(name, given, scenario.Network))
            {
                copies[file] = new InputFile(file, () => new MemoryStream(contents));
                Find(file);
            }
        }

        return found;
    }

    private T Required<T>(TableShape shape, Func<TableCursor, T> read) =>
        Read(Require(shape.File, $"Add it, with the columns {string.Join(",", shape.Required)}"), shape, read);

    public T? Optional<T>(TableShape shape, Func<TableCursor, T> read)
        where T : class => Find(shape.File) is { } file ? Read(file, shape, read) : null;

    private T Read<T>(InputFile file, TableShape shape, Func<TableCursor, T> read)
    {
        using var row = TableReader.OpenQuietly(file, shape, options);
        new ExtraColumns(row, shape, options.Warn).Review();
        return read(row);
    }

    /// <summary>For a first look at a table that is read again.</summary>
    private T Quietly<T>(TableShape shape, Func<TableCursor, T> read)
    {
        using var row = TableReader.OpenQuietly(Open(shape.File)!, shape, options with { Warn = _ => { } });
        return read(row);
    }

    private InputFile Require(string name, string fix) =>
        Find(name)
        ?? throw new InputException(
            new(uploaded ? name : Path.Combine(folder, name)),
            "the file is missing",
            fix
        ).Coded(FaultCodes.MissingFile);

    private InputFile? Find(string name)
    {
        if (Open(name) is not { } file)
            return null;
        using var stream = file.OpenRaw();
        Hashes[name] = Convert.ToHexStringLower(SHA256.HashData(stream));
        return file;
    }
}
