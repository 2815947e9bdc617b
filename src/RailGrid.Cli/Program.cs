using System.CommandLine;
using System.Text;
using RailGrid.Cli;
using RailGrid.Farm;

Console.OutputEncoding = new UTF8Encoding(false);

// Without response files, a path or a name may start with @.
var parsed = CommandTree.Create().Parse(args, new ParserConfiguration { ResponseFileTokenReplacer = null });
if (parsed.Errors.Count > 0)
{
    foreach (var error in parsed.Errors)
        Terminal.Error(error.Message);
    Terminal.Say("Add --help to see what a command takes.");
    return ExitCode.BadInput;
}

try
{
    return await parsed.InvokeAsync(
        new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null }
    );
}
catch (Exception error) when (error is IOException or UnauthorizedAccessException)
{
    Terminal.Error($"{error.Message.TrimEnd('.')}. Check the path, its permissions and the free space.");
    return ExitCode.BadInput;
}
catch (Exception error)
{
    return ExitCode.Report(Failure.Of(error));
}
