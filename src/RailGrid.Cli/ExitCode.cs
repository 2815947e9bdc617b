using RailGrid.Farm;

namespace RailGrid.Cli;

internal static class ExitCode
{
    public const int Done = 0;
    public const int RuleBroken = 1;
    public const int BadInput = 2;
    public const int Bug = 70;
    public const int Interrupted = 130;

    /// <summary>Tells the user of a failure, and returns its code.</summary>
    public static int Report(Failure failure)
    {
        foreach (var line in failure.Message.Split('\n'))
            Terminal.Error(line);
        if (failure.Kind == FailureKind.Internal)
            Terminal.Say("This is a fault in RailGrid, not in your files. Set RAILGRID_DEBUG=1 for details to report.");
        return failure.Kind switch
        {
            FailureKind.Internal => Bug,
            FailureKind.Infeasible => RuleBroken,
            _ => BadInput,
        };
    }
}
