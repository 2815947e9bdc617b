using System.Text.Json.Nodes;
using RailGrid.Farm;
using RailGrid.Formats;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>The end of every run, here or on a shared farm: the result is written and shown.</summary>
internal static class Delivery
{
    /// <summary>Holds the folder, and leaves alone the checkpoints of an earlier run.</summary>
    public static ResultFolder Open(string path) =>
        new(path) { KeepCheckpoints = Directory.Exists(ResultFolder.StoreIn(path)) };

    /// <summary>Says how large a sweep will be, and offers a smaller one where that would matter.</summary>
    public static void Announce(SizeView size)
    {
        static string Words(long bytes) => bytes < 1e9 ? $"{Math.Ceiling(bytes / 1e6):N0} MB" : $"{bytes / 1e9:N1} GB";
        var offer =
            size.RecommendedBytes < size.Bytes / 2
                ? $" With --keep recommended, one plan of each point is kept: about {Words(size.RecommendedBytes)}."
                : "";
        Terminal.Say($"{size.Points:N0} points. The result will take roughly {Words(size.Bytes)}.{offer}");
    }

    /// <summary>Returns the exit code.</summary>
    /// <param name="howToResume">The start of a sentence.</param>
    public static async Task<int> Write(
        JobStatus status,
        IEnumerable<PackedPart>? parts,
        ResultFolder folder,
        string howToResume
    )
    {
        if (status.Failure is { } failure)
            return ExitCode.Report(failure);
        if (parts is null)
        {
            Terminal.Say($"Stopped before there was a result, so nothing was written. {howToResume} to carry on.");
            return ExitCode.Interrupted;
        }
        var finished = status.State == JobState.Finished;
        var written = await folder.Write(parts, finished);

        var result = ResultFolder.SummaryIn(written)!;
        var code = ExitCode.Done;
        if ((result["points"] ?? result["days"]) is JsonArray points)
            code = PointsTable.Print(result, points);
        else
            FrontTable.Print(result);
        var why = written == folder.Root ? "" : ", since a finished result is never replaced by an unfinished one";
        Terminal.Result($"Written to {written}{why}");
        if (!finished)
            Terminal.Say($"The search was stopped early. {howToResume} to carry on from its checkpoint.");
        else if (status.Holes > 0)
            Terminal.Say($"{howToResume} to run the points that failed. The others are kept.");
        return status.State == JobState.Interrupted ? ExitCode.Interrupted : code;
    }
}
