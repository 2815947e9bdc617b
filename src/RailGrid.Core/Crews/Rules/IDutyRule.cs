namespace RailGrid.Core;

/// <summary>
/// One condition for a duty to be legal. It looks at a finished duty only, so it can catch a search's mistakes.
/// </summary>
internal interface IDutyRule
{
    /// <summary>One word, as <c>check --json</c> prints it.</summary>
    string Name { get; }

    /// <summary>What is wrong, to follow the duty's name, and the setting that asks otherwise.</summary>
    IEnumerable<(string Fault, Setting Setting)> Check(Duty duty, DutyWords words);
}

/// <summary>How a rule names what it finds.</summary>
internal sealed class DutyWords(Workload work, Network network)
{
    public static string Minutes(int seconds) => $"{seconds / 60.0:0.##} minutes";

    public string Piece(Duty duty, int place) => $"piece {work.Named[duty.Numbers[place]].Name}";

    public string Place(int station) => network.Stations[station].Name;
}
