using System.Collections.Concurrent;
using System.Diagnostics;

namespace RailGrid.Clusters;

/// <summary>A server in a process of its own, on loopback.</summary>
internal sealed class Daemon : IDisposable
{
    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(5);
    private readonly ConcurrentQueue<string> lines = new();
    private readonly Process process;
    private readonly Task collecting;

    public Daemon(string program, IEnumerable<string> arguments, IReadOnlyDictionary<string, string?>? variables = null)
    {
        var start = new ProcessStartInfo(program, arguments)
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
        };

        // Whoever runs the tests may have a real farm or collector set up.
        foreach (var name in start.Environment.Keys.Where(name => name.Split('_')[0] is "RAILGRID" or "OTEL").ToList())
            start.Environment.Remove(name);
        foreach (var (name, value) in variables ?? new Dictionary<string, string?>())
            start.Environment[name] = value;
        process = Process.Start(start)!;
        Task Read(StreamReader output) => Task.Factory.StartNew(() => Collect(output), TaskCreationOptions.LongRunning);
        collecting = Task.WhenAll(Read(process.StandardOutput), Read(process.StandardError));
    }

    public string Log => string.Join('\n', lines);

    public bool HasExited => process.HasExited;

    public static Daemon RailGrid(
        IEnumerable<string> arguments,
        IReadOnlyDictionary<string, string?>? variables = null,
        string? build = null
    ) => new("dotnet", [Path.Combine(build ?? AppContext.BaseDirectory, "railgrid.dll"), .. arguments], variables);

    /// <summary>Asks until the answer will do, and returns it.</summary>
    public static async Task<T> Until<T>(Func<Task<T>> ask, Func<T, bool> willDo)
    {
        var waited = Stopwatch.StartNew();
        while (true)
        {
            var answer = await ask();
            if (willDo(answer))
                return answer;
            if (waited.Elapsed > Patience)
                throw new TimeoutException($"still {answer}");
            await Task.Delay(100);
        }
    }

    /// <summary>Waits for a line, and returns what follows these words in it.</summary>
    public async Task<string> Says(string words)
    {
        var line = await Until(
            () => Task.FromResult(lines.FirstOrDefault(line => line.Contains(words))),
            line => line is not null || HasExited
        );
        if (line is null)
            throw new InvalidOperationException($"it ended first:\n{Log}");
        return line.Split(words, 2)[1];
    }

    public async Task<int> Ends()
    {
        await process.WaitForExitAsync().WaitAsync(Patience);
        await collecting.WaitAsync(Patience);
        return process.ExitCode;
    }

    public void Signal(string name)
    {
        using var kill = Process.Start("sh", ["-c", $"kill -s {name} {process.Id}"]);
        kill.WaitForExit();
    }

    public Task<int> Terminate()
    {
        Signal("TERM");
        return Ends();
    }

    public void Kill()
    {
        process.Kill();
        process.WaitForExit();
    }

    public void Dispose() => Kill();

    private void Collect(StreamReader output)
    {
        while (output.ReadLine() is { } line)
            lines.Enqueue(line);
    }
}
