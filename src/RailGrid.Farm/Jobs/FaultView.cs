namespace RailGrid.Farm;

/// <summary>A fault as the API and a sweep's result give it: as the command line's text, and as data.</summary>
internal sealed record FaultView(
    string File,
    int Line,
    string Cause,
    string Fix,
    string Code,
    WordsPart Place,
    WordsPart[] CauseParts,
    WordsPart[] FixParts
)
{
    public static FaultView Of(StoredFault fault) =>
        new(
            fault.Place.Text,
            fault.Line,
            WordsPart.Joined(fault.Cause),
            WordsPart.Joined(fault.Fix),
            fault.Code,
            fault.Place,
            fault.Cause,
            fault.Fix
        );

    public static FaultView[] In(Exception error) => Array.ConvertAll(StoredFault.In(error), Of);
}
