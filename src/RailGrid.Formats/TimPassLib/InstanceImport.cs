using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Makes a scenario of an instance of TimPassLib. It has events and activities in place of lines.</summary>
internal sealed class InstanceImport
{
    private const string PeriodKey = "period_length";
    private const string PenaltyKey = "ean_change_penalty";
    private const string NameKey = "ptn_name";

    private readonly SettingsText text = new();
    private readonly Sheet[] sheets;

    public InstanceImport(string folder, ReadOptions options)
    {
        if (!Directory.Exists(folder))
        {
            throw new InputException(
                new(folder),
                "there is no such folder",
                "Unpack the instance, and give its folder"
            );
        }

        var settings = ReadConfig(LibraryTable.Read(folder, "Config.csv", ["config_key", "value"], options), options);
        var events = LibraryTable.Read(folder, "Events.csv", PeriodicInstance.EventsShape.Header, options);
        var activities = LibraryTable.Read(folder, "Activities.csv", PeriodicInstance.ActivitiesShape.Header, options);
        var stops = StopsOf(events);
        Network = new PeriodicInstance(events, activities, stops, settings).Network;
        Stops = stops.Stations.Length;
        sheets =
        [
            new(NetworkReader.Stations.File, ["station"], stops.Stations.Select(object?[] (stop) => [stop.Id])),
            ReadDemand(LibraryTable.Read(folder, "OD.csv", ["origin", "destination", "customers"], options), stops),
            events.ToSheet(PeriodicInstance.EventsShape),
            activities.ToSheet(PeriodicInstance.ActivitiesShape),
        ];
    }

    public EventNetwork Network { get; }

    public int Stops { get; }

    public double Passengers { get; private set; }

    /// <summary>Over nothing that is there.</summary>
    public void Write(string folder)
    {
        var names = sheets.Select(sheet => sheet.File).Append(Settings.File).Append(Pattern.File);
        if (names.Select(name => Path.Combine(folder, name)).Append(folder).FirstOrDefault(File.Exists) is { } taken)
            throw new InputException(new(taken), "this would be overwritten", "Give --out a new folder");

        using var files = new StagedFiles(folder);
        Array.ForEach(sheets, files.Add);
        files.Add(Settings.File, text.Write(["Imported from an instance of TimPassLib. Times are in its own unit."]));
        files.MoveIn();
    }

    private static Network StopsOf(Table events)
    {
        var ids = new List<string>();
        using var row = events.Open();
        row.ForEachRow(() => ids.Add($"{row.Whole(row.Column("stop_id"), most: int.MaxValue)}"));
        Station[] stops = [.. ids.Distinct().Select(id => new Station(id, id, 0))];
        return stops.Length <= Limits.Stations
            ? new Network(stops, [], [])
            : throw new InputException(
                new(events.Layout.File),
                $"there are more than {Limits.Stations:N0} stops",
                "Plan a part of the network"
            );
    }

    private Settings ReadConfig(Table config, ReadOptions options)
    {
        var known = new Dictionary<string, Setting>
        {
            [PeriodKey] = ClockFaceSettings.Period,
            [PenaltyKey] = ClockFaceSettings.ChangePenalty,
        };
        var settings = Settings.Defaults;
        using var row = config.Open();
        var key = row.Column("config_key");
        var value = row.Column("value");
        row.ForEachRow(() =>
        {
            if (row.Text(key) == NameKey)
                text.Set(ScenarioSettings.Name, row.TextOrNull(value) ?? "Unnamed instance");
            else if (!known.TryGetValue(row.Text(key), out var setting))
                options.Warn($"{row.Where}: {row.Text(key)} is ignored.");
            else if (settings.Has(setting))
                throw row.Invalid(key, "is there twice", "Keep one of the two");
            else
                settings = settings.With(setting, row.Whole(value), row.Where);
        });

        text.Set(ScenarioSettings.Start, "00:00", "only so that the demand has hours");
        text.Set(ScenarioSettings.End, "01:00");
        foreach (var (name, setting) in known)
        {
            if (!settings.Has(setting))
            {
                throw new InputException(
                    new(config.Layout.File),
                    $"there is no {name}",
                    $"Add a row such as {name}; {setting.Default}"
                );
            }

            text.Set(setting, settings.InForce(setting)!, name);
        }
        return settings;
    }

    private Sheet ReadDemand(Table demand, Network stops)
    {
        var rows = new OrderedDictionary<(string Origin, string Destination), (double Passengers, int Line)>();
        using var row = demand.Open();
        string Stop(string column) =>
            stops.TryFindStation(row.Filled(row.Column(column)), out var stop)
                ? stops.Stations[stop].Id
                : throw row.Invalid(row.Column(column), "has no event", "Correct it, or remove the row");

        row.ForEachRow(() =>
        {
            var passengers = row.Number(row.Column("customers"));
            if (passengers > 0 && !rows.TryAdd((Stop("origin"), Stop("destination")), (passengers, row.Line)))
            {
                throw row.Fault(
                    $"line {rows[(Stop("origin"), Stop("destination"))].Line} has the same two stops",
                    "Keep one row a pair"
                );
            }
        });
        if (rows.Count == 0)
            throw new InputException(new(demand.Layout.File), "nobody travels", "Give the instance's whole file");

        Passengers = rows.Values.Sum(own => own.Passengers);
        return new Sheet(
            Demand.File,
            DemandReader.Shape.Required,
            rows.Select(object?[] (own) => [own.Key.Origin, own.Key.Destination, own.Value.Passengers])
        );
    }
}
