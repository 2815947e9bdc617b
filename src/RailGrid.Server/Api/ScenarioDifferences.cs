using System.IO.Hashing;
using System.Runtime.InteropServices;
using System.Text.Json.Nodes;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <param name="First">Null where a scenario leaves it to its default.</param>
internal sealed record SettingDifference(string Key, JsonNode? First, JsonNode? Second);

/// <summary>The rows of a file that only one of two scenarios has.</summary>
/// <param name="Some">The first few, each as its filled cells under their headings.</param>
internal sealed record OwnRows(int Count, List<string> Some);

/// <param name="First">Null if that scenario lacks the file.</param>
internal sealed record FileDifference(string File, OwnRows? First, OwnRows? Second);

/// <summary>What tells two scenarios apart.</summary>
internal sealed record ScenarioDifferences(SettingDifference[] Settings, FileDifference[] Files)
{
    private const int MostQuoted = 5;
    private const int LongestQuoted = 200;

    public static async Task<ScenarioDifferences> Between(
        string id,
        string other,
        ScenarioLibrary library,
        ReadingThreads readers
    )
    {
        var first = await library.Scenario(id);
        var second = await library.Scenario(other);
        using var ofFirst = new Workspace();
        using var ofSecond = new Workspace();
        await library.CheckOut(first, demand: null, ofFirst);
        await library.CheckOut(second, demand: null, ofSecond);
        var files = first
            .Files.Keys.Union(second.Files.Keys)
            .Where(file => first.Files.GetValueOrDefault(file) != second.Files.GetValueOrDefault(file))
            .Where(file => !file.Equals(Core.Settings.File, StringComparison.OrdinalIgnoreCase));
        FileDifference Compare(string file) =>
            new(
                file,
                Only(ofFirst.PathFor(file), ofSecond.PathFor(file)),
                Only(ofSecond.PathFor(file), ofFirst.PathFor(file))
            );
        return await readers.Run(() =>
            new ScenarioDifferences(OfSettings(ofFirst, ofSecond), [.. files.Select(Compare)])
        );
    }

    private static SettingDifference[] OfSettings(Workspace ofFirst, Workspace ofSecond)
    {
        static Dictionary<string, JsonNode?> Given(Workspace workspace) =>
            ScenarioLibrary
                .Open(workspace, [], _ => { })
                .Settings.Given.ToDictionary(pair => pair.Key, pair => JsonNode.Parse(pair.Value.Json));
        var first = Given(ofFirst);
        var second = Given(ofSecond);
        var both = first
            .Keys.Union(second.Keys)
            .Select(key => new SettingDifference(key, first.GetValueOrDefault(key), second.GetValueOrDefault(key)));
        return [.. both.Where(setting => !JsonNode.DeepEquals(setting.First, setting.Second))];
    }

    /// <summary>The same whatever the order of the columns. A file that is no table has none.</summary>
    private static IEnumerable<string> Rows(string path)
    {
        if (!Path.GetExtension(path).Equals(".csv", StringComparison.OrdinalIgnoreCase))
            yield break;
        using var rows = new CsvRows(Path.GetFileName(path), File.OpenText(path), ',');
        var header = rows.Read() ? rows.Cells(cell => cell.ToString()) : [];
        while (rows.Read())
        {
            var cells = header.Zip(rows.Cells(cell => cell.ToString())).Where(cell => cell.Second != "");
            yield return string.Join(
                ", ",
                cells.Select(cell => $"{cell.First} {cell.Second}").Order(StringComparer.Ordinal)
            );
        }
    }

    /// <summary>Only the other's hashes are held, since a demand may have millions of rows.</summary>
    private static OwnRows? Only(string path, string otherPath)
    {
        static ulong Hash(string row) => XxHash3.HashToUInt64(MemoryMarshal.AsBytes(row.AsSpan()));
        if (!File.Exists(path))
            return null;
        var others = File.Exists(otherPath) ? Rows(otherPath).Select(Hash).ToHashSet() : [];
        var count = 0;
        var quoted = new List<string>();
        foreach (var row in Rows(path).Where(row => !others.Contains(Hash(row))))
        {
            count++;
            if (quoted.Count < MostQuoted)
                quoted.Add(row[..Math.Min(row.Length, LongestQuoted)]);
        }
        return new OwnRows(count, quoted);
    }
}
