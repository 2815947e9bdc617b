namespace RailGrid.Core;

/// <summary>What was found out about a table before its data is read.</summary>
/// <param name="Header">Normalised column names.</param>
/// <param name="HeaderLine">Rows up to this line are not data.</param>
/// <param name="Stated">The decimal mark, if the user or the file format states it.</param>
/// <param name="Assumed">
/// The decimal mark to use when no number in the table shows it. Unknown makes <c>1,234</c> an error.
/// </param>
internal sealed record TableLayout(
    string File,
    string[] Header,
    int HeaderLine,
    DecimalMark Stated,
    DecimalMark Assumed
);
