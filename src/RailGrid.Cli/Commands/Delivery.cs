using System.Text.Json.Nodes;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Cli;

/// <summary>The end of every run, here or on a shared farm: the result is written and shown.</summary>
internal static class Delivery
{
    /// <summary>Holds the folder, and leaves alone the checkpoints of an earlier run.</summary>
    public static ResultFolder Open(string path) =>
        new(path) { KeepCheckpoints = Directory.Exists(ResultFolder.StoreIn(path)) };

    /// <summary>Returns the exit code.</summary>
    /// <param name="howToResume">The start of a sentence.</param>
    public static int Write(JobStatus status, byte[]? packed, ResultFolder folder, string howToResume)
    {
        if (status.Failure is { } failure)
            return ExitCode.Report(failure);
        if (packed is null)
        {
            Terminal.Say($"Stopped before there was a result, so nothing was written. {howToResume} to carry on.");
            return ExitCode.Interrupted;
        }
        var finished = status.State == JobState.Finished;
        var written = folder.Write(packed, finished);

        var result = JsonNode.Parse(ResultFiles.One(packed, ResultWriter.SummaryFile))!;
        var code = ExitCode.Done;
        if ((result["points"] ?? result["days"]) is JsonArray points)
            code = PointsTable.Print(result, points);
        else
            FrontTable.Print(result);
        var why = written == folder.Root ? "" : ", since a finished result is never replaced by an unfinished one";
        Terminal.Result($"Written to {written}{why}");
        if (!finished)
            Terminal.Say($"The search was stopped early. {howToResume} to carry on from its checkpoint.");
        return status.State == JobState.Interrupted ? ExitCode.Interrupted : code;
    }
}
