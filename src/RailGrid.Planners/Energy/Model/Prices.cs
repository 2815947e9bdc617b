namespace RailGrid.Planners.Energy;

/// <summary>
/// The price of a joule, of a second of travel, and of a second waited after the last train: (44), with its nominal
/// values.
/// </summary>
internal sealed record Prices(double Joule, double Travel, double Left);
