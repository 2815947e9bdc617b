using System.Text;
using RailGrid.Cli;

namespace RailGrid.Tests;

/// <summary>
/// Runs a command in the tests' own process, which compiles the code once for all of them. A test of signals, of
/// start-up or of the environment needs a <see cref="RunningProgram"/>.
/// </summary>
internal static class InProcess
{
    private static readonly SharedStream Output = new(Console.Out, Console.SetOut);
    private static readonly SharedStream Error = new(Console.Error, Console.SetError);

    public static Outcome RailGrid(params string[] arguments)
    {
        var output = new StringWriter();
        var error = new StringWriter();
        var run = Task.Run(() =>
        {
            Output.Own.Value = output;
            Error.Own.Value = error;
            return CommandTree.Run(arguments);
        });
        Assert.True(run.Wait(RunningProgram.Patience), "the command did not end");
        return new Outcome(run.Result, output.ToString(), error.ToString());
    }

    /// <summary>Stands in for a standard stream, and gives each command what it has written itself.</summary>
    private sealed class SharedStream : TextWriter
    {
        private readonly TextWriter original;

        public SharedStream(TextWriter original, Action<TextWriter> install)
        {
            this.original = original;
            install(this);
        }

        public AsyncLocal<TextWriter?> Own { get; } = new();

        public override Encoding Encoding => Encoding.UTF8;

        public override void Write(char value) => (Own.Value ?? original).Write(value);

        public override void Write(string? value) => (Own.Value ?? original).Write(value);
    }
}
