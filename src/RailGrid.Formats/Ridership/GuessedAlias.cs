using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A name of a ridership file, and the station that it seems to mean.</summary>
/// <param name="IsLikely">
/// Otherwise the station is only the least unlike, and may well be missing from the network.
/// </param>
/// <param name="Passengers">Those that depend on it. Null for an alias that the user gave.</param>
internal sealed record GuessedAlias(string Name, Station Nearest, bool IsLikely, double? Passengers)
{
    public static readonly TableShape Shape = new("aliases.csv", ["station", "alias"], ["nearest", "passengers"]);

    public static byte[] ToBytes(IEnumerable<GuessedAlias> guesses)
    {
        static object?[] Row(GuessedAlias guess) =>
            [
                guess.IsLikely ? guess.Nearest.Id : null,
                guess.Name,
                $"{guess.Nearest.Name} ({guess.Nearest.Id})",
                guess.Passengers is { } passengers ? Math.Round(passengers, 1) : null,
            ];
        return CsvWriter.ToBytes(new Sheet(Shape.File, Shape.Header, guesses.Select(Row)));
    }

    /// <summary>
    /// Writes a file for the user to correct, in which an unlikely guess is left blank. One that the user may have
    /// edited is never replaced. Returns the path.
    /// </summary>
    public static string Write(IEnumerable<GuessedAlias> guesses, string folder)
    {
        var bytes = ToBytes(guesses);
        var path = Path.Combine(folder, Shape.File);
        for (var number = 2; File.Exists(path) && !File.ReadAllBytes(path).SequenceEqual(bytes); number++)
            path = Path.Combine(folder, $"aliases-{number}.csv");
        StagedFiles.WriteOne(path, stream => stream.Write(bytes));
        return path;
    }
}
