using System.Diagnostics;
using System.Text;
using System.Text.Json.Nodes;

namespace RailGrid.Tests;

internal sealed record Outcome(int ExitCode, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public Outcome Succeeded()
    {
        Assert.True(ExitCode == 0, $"exit code {ExitCode}: {Error}");
        return this;
    }
}

/// <summary>A real process, as a user would start it.</summary>
internal sealed class RunningProgram : IDisposable
{
    public static readonly TimeSpan Patience = TimeSpan.FromMinutes(8);
    private readonly Process process;
    private readonly Task<string> output;
    private readonly Task<string> error;

    public RunningProgram(string program, params string[] arguments)
        : this("", program, arguments) { }

    private RunningProgram(string folder, string program, string[] arguments)
    {
        process = Process.Start(
            new ProcessStartInfo(program, arguments)
            {
                WorkingDirectory = folder,
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                StandardOutputEncoding = Encoding.UTF8,
                StandardErrorEncoding = Encoding.UTF8,
                Environment = { ["PYTHONDONTWRITEBYTECODE"] = "1" },
            }
        )!;
        output = Drain(process.StandardOutput);
        error = Drain(process.StandardError);
    }

    public static RunningProgram StartRailGrid(params string[] arguments) =>
        new("dotnet", [Path.Combine(AppContext.BaseDirectory, "railgrid.dll"), .. arguments]);

    public static Outcome RailGrid(params string[] arguments)
    {
        using var program = StartRailGrid(arguments);
        return program.Finish();
    }

    public static Outcome Run(string program, params string[] arguments)
    {
        using var running = new RunningProgram(program, arguments);
        return running.Finish();
    }

    public static Outcome RunIn(string folder, string program, params string[] arguments)
    {
        using var running = new RunningProgram(folder, program, arguments);
        return running.Finish();
    }

    /// <summary>One of the reference scripts.</summary>
    public static Outcome Reference(string script, params string[] arguments) =>
        Run(Places.Program("python3"), [Places.Reference(script), .. arguments]);

    /// <summary>What a script prints as JSON. Its first argument is the module of an independent GTFS reader.</summary>
    public static JsonNode GtfsReader(string script, params string[] arguments)
    {
        var module = Path.Combine(Places.Repository, "artifacts", "gtfs", "node_modules", "gtfs", "dist", "index.js");
        Places.Require(File.Exists(module), "npm's gtfs in artifacts/gtfs, which .ci/run installs");
        string[] all = ["--input-type=module", "-e", script, new Uri(module).AbsoluteUri, .. arguments];
        return Run(Places.Program("node"), all).Succeeded().Json;
    }

    public Outcome Finish()
    {
        Assert.True(process.WaitForExit(Patience), "the program did not end");
        return new Outcome(process.ExitCode, output.Result, error.Result);
    }

    public void WaitUntil(Func<bool> condition)
    {
        for (var waited = Stopwatch.StartNew(); !condition(); Thread.Sleep(10))
        {
            Assert.False(
                process.HasExited || waited.Elapsed > Patience,
                "the program ended, or hung, before it got that far"
            );
        }
    }

    public void Signal(string name)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "needs POSIX signals");
        Run("sh", "-c", $"kill -s {name} {process.Id}").Succeeded();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose()
    {
        Kill();
        process.Dispose();
    }

    private static Task<string> Drain(StreamReader reader) =>
        Task.Factory.StartNew(reader.ReadToEnd, TaskCreationOptions.LongRunning);
}
