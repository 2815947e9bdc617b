using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <summary>New rows for some of a scenario's small tables, by the tables' names.</summary>
internal sealed class EditedTables : Dictionary<string, Dictionary<string, string>[]>
{
    public static readonly Dictionary<string, TableShape> Shapes = new()
    {
        ["stabling"] = Stabling.Shape,
        ["standards"] = Standard.Shape,
        ["line_limits"] = LineLimits.Shape,
    };

    public string InWords() => string.Join(" and ", Keys).Replace('_', ' ');

    /// <summary>A table without rows is removed, which switches its rules off.</summary>
    public void WriteTo(Workspace workspace)
    {
        foreach (var (name, rows) in this)
            Replace(ShapeOf(name), rows, workspace);
    }

    private static TableShape ShapeOf(string name) =>
        Shapes.GetValueOrDefault(name)
        ?? throw new InputException(
            new(name),
            "this table cannot be edited here",
            $"Give {string.Join(", ", Shapes.Keys)}"
        );

    private static void Replace(TableShape shape, Dictionary<string, string>[]? rows, Workspace workspace)
    {
        if (rows is null || rows.Any(row => row is null || row.Keys.Except(shape.Header).Any()))
        {
            throw new InputException(
                new(shape.File),
                "a row has other columns than its own",
                $"Give {string.Join(", ", shape.Header)}"
            );
        }
        workspace.Remove(shape.File);
        var cells = rows.Select(row =>
            Array.ConvertAll(shape.Header, object? (column) => row.GetValueOrDefault(column))
        );
        if (rows.Length > 0)
        {
            File.WriteAllBytes(
                workspace.PathFor(shape.File),
                CsvWriter.ToBytes(new Sheet(shape.File, shape.Header, cells))
            );
        }
    }
}
