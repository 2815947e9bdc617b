namespace RailGrid.Core;

/// <summary>
/// Reads <c>fleets.csv</c>. A line that it leaves out joins the fleet whose track it shares, or else has one of its
/// own.
/// </summary>
internal sealed class FleetReader(TableCursor row, Scenario scenario)
{
    public static readonly TableShape Shape = new(
        "fleets.csv",
        ["fleet", "lines"],
        ["capacity", "turnaround_s", "per_train_minute", "per_trainset", "trainsets", "seats"]
    );
    private readonly Column name = row.Column("fleet");
    private readonly Column lines = row.Column("lines");
    private readonly Column capacity = row.Column("capacity");
    private readonly Column turnaround = row.Column("turnaround_s");
    private readonly Column perTrainMinute = row.Column("per_train_minute");
    private readonly Column perTrainset = row.Column("per_trainset");
    private readonly Column trainsets = row.Column("trainsets");
    private readonly Column seats = row.Column("seats");
    private readonly Network network = scenario.Network;
    private readonly List<Fleet> fleets = [];

    public Fleets Read()
    {
        row.ForEachRow(ReadFleet);
        var listed = fleets.ToArray();
        var unlisted = network.Patterns.Except(listed.SelectMany(fleet => fleet.Patterns)).ToList();
        foreach (var group in Fleets.SharingTrack(unlisted, network.Through))
            Place(Fleet.Usual(scenario, group), listed);
        RequireOneFleetATrain();
        return new Fleets([.. fleets]);
    }

    private void RequireOneFleetATrain()
    {
        Fleet FleetOf(LineWay way) => fleets.First(fleet => fleet.Patterns.Any(pattern => pattern.Line == way.Line));
        if (network.Through.Links.FirstOrDefault(link => FleetOf(link.From) != FleetOf(link.To)) is { } link)
        {
            throw new InputException(
                link.Where,
                $"a train of fleet '{FleetOf(link.From).Name}' cannot go on as one of '{FleetOf(link.To).Name}'",
                $"Give the two lines one fleet in {Shape.File}"
            );
        }
    }

    private void ReadFleet()
    {
        if (fleets.Find(fleet => fleet.Name == row.Text(name)) is { } namesake)
        {
            throw row.Invalid(
                name,
                $"is already on line {namesake.Where.Line}",
                "Keep one row a fleet, with all its lines"
            );
        }
        var usual = Fleet.Usual(scenario, ReadLines());
        foreach (var other in fleets)
        {
            if (other.Patterns.Intersect(usual.Patterns).FirstOrDefault() is { } taken)
            {
                throw row.Fault(
                    $"line '{taken.Line}' is already worked by fleet '{other.Name}'",
                    "Give each line one fleet"
                );
            }
        }
        var holds = row.IsBlank(capacity) ? usual.Capacity : row.Number(capacity, least: 1);
        fleets.Add(
            usual with
            {
                Name = row.Text(name),
                Capacity = holds,
                Seated = row.IsBlank(seats) ? usual.Seated : row.Number(seats, most: holds) / holds,
                Turnaround = row.IsBlank(turnaround) ? usual.Turnaround : row.Whole(turnaround),
                PerTrainMinute = row.IsBlank(perTrainMinute) ? usual.PerTrainMinute : row.Number(perTrainMinute),
                PerTrainset = row.IsBlank(perTrainset) ? usual.PerTrainset : row.Number(perTrainset),
                Trainsets = row.IsBlank(trainsets) ? null : row.Whole(trainsets, least: 1),
                Where = row.Where,
            }
        );
    }

    /// <summary>
    /// A line's name may itself hold spaces or commas, so the longest name that fits is taken at each point.
    /// </summary>
    private List<string> ReadLines()
    {
        char[] separators = [' ', ',', ';', '|', '\t', '\r', '\n', '\u00A0'];
        var known = network.Lines().OrderByDescending(line => line.Length).ToList();
        var found = new List<string>();
        var rest = row.Text(lines).TrimStart(separators);
        bool Begins(string line) =>
            rest.StartsWith(line, StringComparison.Ordinal)
            && (rest.Length == line.Length || separators.Contains(rest[line.Length]));
        do
        {
            var word = rest.Split(separators)[0];
            found.Add(
                known.Find(Begins)
                    ?? throw row.Fault($"lines has '{word}', which is not in lines.csv", Spelling.Suggest(word, known))
            );
            rest = rest[found[^1].Length..].TrimStart(separators);
        } while (rest.Length > 0);
        return found;
    }

    private void Place(Fleet unlisted, Fleet[] listed)
    {
        var sections = Fleets.BothWays(unlisted.Patterns);
        var linked = unlisted.Patterns.SelectMany(pattern => network.Through.LinesLinkedTo(pattern.Line)).ToHashSet();
        var met = Array.FindAll(listed, fleet =>
            Fleets.BothWays(fleet.Patterns).Overlaps(sections)
            || fleet.Patterns.Any(pattern => linked.Contains(pattern.Line))
        );
        if (met.Length > 1)
        {
            throw new InputException(
                new(Shape.File),
                $"line '{unlisted.Name}' is in no fleet, "
                    + $"and shares track with both '{met[0].Name}' and '{met[1].Name}'",
                "Add it to the lines of one"
            );
        }
        if (met.Length == 0)
        {
            fleets.Add(unlisted);
            return;
        }
        var index = Array.IndexOf(listed, met[0]);
        fleets[index] = fleets[index] with { Patterns = [.. fleets[index].Patterns, .. unlisted.Patterns] };
    }
}
