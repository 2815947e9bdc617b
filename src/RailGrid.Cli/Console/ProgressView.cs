using System.Diagnostics;
using RailGrid.Farm;
using Spectre.Console;

namespace RailGrid.Cli;

/// <summary>
/// Shows a job's progress on standard error: a bar on a terminal, a plain line now and then anywhere else.
/// </summary>
internal sealed class ProgressView(TimeSpan? timeLimit)
{
    private static readonly TimeSpan LineEvery = TimeSpan.FromSeconds(2);
    private readonly Stopwatch clock = new();
    private JobStatus baseline = new();
    private TimeSpan baselineAt;
    private TimeSpan nextLine;
    private string? noted;

    public async Task<JobStatus> Show(Func<Action<JobStatus>, Task<JobStatus>> run)
    {
        clock.Start();
        var console = Console.IsErrorRedirected
            ? null
            : AnsiConsole.Create(new() { Out = new AnsiConsoleOutput(Console.Error) });
        if (console is not { Profile.Capabilities.Ansi: true })
            return await run(WriteLine);

        console.Profile.Capabilities.Interactive = true;
        return await console
            .Progress()
            .AutoClear(true)
            .Columns(
                new ProgressBarColumn { Width = 14 },
                new PercentageColumn(),
                new TaskDescriptionColumn { Alignment = Justify.Left }
            )
            .StartAsync(context =>
            {
                var bar = context.AddTask("starting", maxValue: 1);
                return run(status =>
                {
                    if (NewNote(status) is { } note)
                        console.WriteLine(note);
                    bar.Value = Math.Min(status.Done, 0.999);
                    bar.Description = Markup.Escape(Describe(status));
                });
            });
    }

    private void WriteLine(JobStatus status)
    {
        if (NewNote(status) is { } note)
            Terminal.Say(note);
        var words = Describe(status);
        if (clock.Elapsed < nextLine)
            return;
        Terminal.Say($"{status.Done * 100, 3:0}% {words}");
        // Lines thin out as the run goes on, so that a long one does not fill a log.
        nextLine = clock.Elapsed + LineEvery + clock.Elapsed / 20;
    }

    private string? NewNote(JobStatus status)
    {
        if (status.Note == noted)
            return null;
        noted = status.Note;
        return noted;
    }

    private string Describe(JobStatus status)
    {
        // What came from a checkpoint took no time, and must not count towards the pace.
        if (status.ReusedUnits > baseline.ReusedUnits)
        {
            baseline = status;
            baselineAt = clock.Elapsed;
        }
        var seconds = (clock.Elapsed - baselineAt).TotalSeconds;
        var done = status.Done - baseline.Done;
        var parts = new List<string> { $"{status.Stage}: {status.Plans} plans" };
        if (seconds > 0.5 && done > 0)
        {
            var atThisPace = (1 - status.Done) / done * seconds;
            var untilLimit = (timeLimit - clock.Elapsed)?.TotalSeconds ?? double.MaxValue;
            var left = Math.Min(atThisPace, untilLimit);
            parts.Add($"{Duration(Math.Max(0, left))} left");
            parts.Add($"{(status.Evaluations - baseline.Evaluations) / seconds:N0} evaluations/s");
        }
        if (status.Hypervolume is { } hypervolume)
            parts.Add($"hypervolume {hypervolume:0.0000}");
        return string.Join(", ", parts);
    }

    private static string Duration(double seconds) =>
        seconds switch
        {
            < 120 => $"{Math.Ceiling(seconds)} s",
            < 7200 => $"{seconds / 60:0} min",
            < 1e7 => $"{seconds / 3600:N0} h",
            _ => "months",
        };
}
