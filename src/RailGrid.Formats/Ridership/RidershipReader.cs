using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds the tables in ridership files, of whatever format and shape, and reads them into a ledger.</summary>
internal sealed class RidershipReader(Ledger ledger, RidershipContext context)
{
    /// <summary>Two names on both axes may be chance.</summary>
    private const int SureMatrixScore = 3;
    private readonly Headings ofJourneys = new(context.Request.Columns, areOfGates: false);
    private readonly Headings ofGates = new(context.Request.Columns, areOfGates: true);
    private readonly HashSet<string> columnsSeen = [];

    /// <param name="gate">What the files count, if they are given as gate counts.</param>
    public void Read(string[] paths, Gate? gate = null)
    {
        using var open = new OpenParts(context.Options);
        var files = open.At(paths);
        var parts = files.SelectMany(file => Chosen(file, gate)).ToList();
        RequireSheets(files);
        if (parts.Count > 1)
        {
            ledger.ExpectSeveral();
            parts = parts.ConvertAll(part => Labelled(part, gate, hasOtherFiles: files.Count > 1));
        }
        ledger.UsualGate = gate;
        foreach (var part in parts)
            Read(part, gate);
    }

    /// <summary>An option for a column that no table has would do nothing, without a sound.</summary>
    public void RequireColumnsOfOptions()
    {
        var named = context
            .Request.Sum.Concat(context.Request.Average)
            .Where(word => !PartOverlaps.IsWordForParts(word));
        if (
            named.FirstOrDefault(heading => !columnsSeen.Any(seen => Names.Key(seen) == Names.Key(heading))) is
            { } unknown
        )
        {
            throw new InputException(
                (context.Request.Sum.Contains(unknown) ? RidershipOption.Sum : RidershipOption.Average).Where,
                $"there is no column '{unknown}'",
                Spelling.Suggest(unknown, columnsSeen)
            );
        }
    }

    private void Read(RidershipPart part, Gate? gate)
    {
        var mayBeJourneys = gate is null && !CountsAtGates(part);
        var headings = mayBeJourneys ? ofJourneys : ofGates;
        var header = FindHeader(part, headings);

        // "From" and "To" alone may be the names of a matrix's axes, and not of two columns.
        var mayBeMatrix = mayBeJourneys && header is null or { Score: 2, Layout.HeaderLine: > 0 };
        var matrix = mayBeMatrix ? FindMatrix(part) : null;
        if (matrix is not null && (header is null || matrix.Score >= SureMatrixScore))
        {
            var titled = Titled(part, matrix.Above);
            matrix.Read(titled, ledger, context);
            NoteUnusedLabel(part, matrix.Above, hasDays: titled.Occasion.HasDay);
            return;
        }
        if (header is null && gate is null)
        {
            headings = ofGates;
            header = FindHeader(part, ofGates) is { Score: > 1 } found ? found : null;
        }
        if (header is null)
            throw Unrecognised(part, gate);

        columnsSeen.UnionWith(header.Layout.Header);
        using var row = header.Open();
        var table = new LongTable(row, header, part, headings, ledger, context);
        if (!table.HasDays && Titled(part, [.. header.Titles, table.CountHeading]) is var ofDays && ofDays != part)
            table = new LongTable(row, header, ofDays, headings, ledger, context);
        table.Read();
        NoteUnusedLabel(part, header.Titles, table.HasDays);
    }

    /// <summary>
    /// "Entry" and "Exit" may head a journey's stations too, and counts may look like stations' numbers, as a matrix's
    /// header has them. A column of known stations beside the two settles it.
    /// </summary>
    private bool CountsAtGates(RidershipPart part)
    {
        if (context.Request.Header is not null || ofJourneys.IsStated(Role.Origin))
            return false;
        var found = new HeaderFinder(ofGates, context).Find(part);
        if (found is null || ofGates.StationBesideGates(found.Layout.Header) is not { } station)
            return false;
        var rows = TableReader.FirstRows(found.Reading, 2 * TableReader.HeaderWithin);
        var below = rows.Where(row => row.Line > found.Layout.HeaderLine && row.Cells.Length > station);
        return below.Any(row => context.Stations.Knows(row.Cells[station]))
            && found.Written.Count(context.Stations.Knows) < 2;
    }

    /// <summary>With the days that its titles name, unless its name or an option has said them.</summary>
    private RidershipPart Titled(RidershipPart part, string[] titles)
    {
        if (part.Occasion.HasDay || context.Request.Days is not null || DayWords.OfTitles(titles) is not { } days)
            return part;
        context.Note(
            $"By its title, {part.Name} stands for {Week.NameOf(days)}. {RidershipOption.Days.Named} changes this."
        );
        return part with { Occasion = part.Occasion with { Days = days } };
    }

    private FoundHeader? FindHeader(RidershipPart part, Headings headings) =>
        context.Request.Header is { } names
            ? Headed(part, headings, names)
            : new HeaderFinder(headings, context).Find(part);

    private Matrix? FindMatrix(RidershipPart part) =>
        part
            .Readings.Select(reading => MatrixFinder.Find(reading, context.Stations))
            .MaxBy(matrix => matrix?.Score ?? 0);

    private bool HoldsRidership(RidershipPart part, Gate? gate) =>
        new HeaderFinder(gate is null ? ofJourneys : ofGates, context).Find(part) is not null
        || (gate is null && FindMatrix(part) is not null);

    /// <summary>The sheets of a workbook that are to be read. Any other file is its one part.</summary>
    private List<RidershipPart> Chosen(List<RidershipPart> sheets, Gate? gate)
    {
        var wanted = context.Request.Sheets;
        if (sheets is [] or [{ Sheet: null }] || (sheets.Count == 1 && wanted.Length == 0))
            return sheets;
        if (wanted.Length > 0)
            return sheets.FindAll(sheet => wanted.Any(name => IsNamed(sheet, name)));

        var filled = sheets.FindAll(sheet => HoldsRidership(sheet, gate));
        if (filled.Count == 0)
            filled = [sheets.Find(sheet => HoldsRidership(sheet, Gate.Entry)) ?? sheets[0]];
        var labels = filled.ConvertAll(sheet => Labelled(sheet, gate, hasOtherFiles: false).Occasion);
        var areToldApart = !labels.Contains(Occasion.None) && labels.Distinct().Count() == labels.Count;
        var areCombined = context.Request.Sum.Concat(context.Request.Average).Any(PartOverlaps.IsWordForParts);
        if (filled.Count > 1 && !areToldApart && !areCombined && !context.Request.AllSheets)
        {
            throw new InputException(
                new(filled[0].Name[..^(filled[0].Sheet!.Length + " ()".Length)]),
                $"several sheets hold ridership: {NamesOf(filled)}",
                $"Choose one with {RidershipOption.Sheet.Named}, which may be repeated, "
                    + $"or read them all with {RidershipOption.AllSheets.Named}"
            );
        }
        if (filled.Count < sheets.Count)
            context.Note($"Found no ridership in the sheets {NamesOf(sheets.Except(filled))}.");
        return filled;
    }

    private RidershipPart Labelled(RidershipPart part, Gate? gate, bool hasOtherFiles)
    {
        var ofFile = hasOtherFiles ? context.Occasions.OfName(part.FileLabel) : Occasion.None;
        var occasion = part.Sheet is { } sheet ? context.Occasions.OfName(sheet).Under(ofFile) : ofFile;
        var way = gate is null ? null : ValueWords.GateOf(part.Sheet ?? "") ?? GateOfZipped(part);
        return part with { Occasion = occasion with { Gate = way } };
    }

    /// <summary>Files that are given one by one are what their option says.</summary>
    private static Gate? GateOfZipped(RidershipPart part) =>
        part.Name.Contains(Archive.Within, StringComparison.Ordinal) ? ValueWords.GateOf(part.FileLabel) : null;

    /// <summary>Says what a name was taken for, or that the days in a name or a title were not.</summary>
    private void NoteUnusedLabel(RidershipPart part, string[] titles, bool hasDays)
    {
        if (part.Occasion != Occasion.None)
            context.Note($"Where {part.Name} does not say otherwise, it stands for {part.Occasion}, by its name.");
        if (hasDays || context.Request.Days is not null)
            return;
        string[] labels = [part.Sheet ?? "", .. titles, part.FileLabel];
        if (labels.FirstOrDefault(label => DayWords.Within(label) is not null) is not { } named)
            return;
        context.Note(
            $"'{named}' names days, but the passengers are written for every day. "
                + $"{RidershipOption.Days.Given(Week.NameOf(DayWords.Within(named)!.Value))} keeps them to those."
        );
    }

    private void RequireSheets(List<List<RidershipPart>> files)
    {
        var sheets = files.SelectMany(file => file).Where(part => part.Sheet is not null).ToList();
        var missing = context.Request.Sheets.FirstOrDefault(name => !sheets.Exists(sheet => IsNamed(sheet, name)));
        if (missing is not null && sheets.Count > 0)
        {
            throw new InputException(
                RidershipOption.Sheet.Where,
                $"there is no sheet '{missing}'",
                $"Give one of {NamesOf(sheets)}"
            );
        }
    }

    private static bool IsNamed(RidershipPart part, string name) =>
        name.Trim().Equals(part.Sheet?.Trim(), StringComparison.OrdinalIgnoreCase);

    private static string NamesOf(IEnumerable<RidershipPart> sheets) =>
        Names.Some(sheets.Select(sheet => sheet.Sheet!));

    private static InputException Unrecognised(RidershipPart part, Gate? gate)
    {
        using var widest = TableReader.FindHeader(part.Name, part.Readings, header =>
            header.Count(heading => heading != "")
        );
        var lack = gate is null ? "it is not a square matrix, and no origin and destination are" : "no station is";
        var cause = widest is null
            ? "the file is empty"
            : $"{lack} known among the columns of its header, {Names.Some(widest.Layout.Header, 12)}";
        var fix = gate is null
            ? (Phrase)(
                $"Name them with {RidershipOption.Column.Given("origin=HEADING")} "
                + $"{RidershipOption.Column.Given("destination=HEADING")}, "
                + $"or list the columns with {RidershipOption.Header.Named} "
                + $"if it has none. Counts by station go in {RidershipOption.Entries.Given("FILE")}"
            )
            : (Phrase)(
                $"Name it with {RidershipOption.Column.Given("station=HEADING")}, "
                + $"or list the columns with {RidershipOption.Header.Named} if it has none"
            );
        return new InputException(new(part.Name, widest?.Layout.HeaderLine ?? 0), cause, fix);
    }

    private static FoundHeader Headed(RidershipPart part, Headings headings, string[] names)
    {
        string[] header = [.. names.Select(name => TableShape.Normalise(name))];
        if (headings.Score(header) == 0)
        {
            throw new InputException(
                RidershipOption.Header.Where,
                headings.AreOfGates ? "it names no station" : "it names no origin and destination",
                "List the columns in order, as in date,hour,origin,destination,passengers"
            );
        }

        bool Fits(RowReading reading) =>
            TableReader.FirstRows(reading, TableReader.HeaderWithin).Exists(row => row.Cells.Length == header.Length);
        var found = part.Readings.Find(Fits)
            ?? throw new InputException(
                new(part.Name),
                $"no row has the {header.Length} columns of {RidershipOption.Header.Named}",
                "List every column, in order"
            );
        var layout = new TableLayout(part.Name, header, HeaderLine: 0, found.Stated, found.Assumed);
        return new FoundHeader(layout, found, names, Titles: [], headings.Score(header));
    }
}
