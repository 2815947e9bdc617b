namespace RailGrid.Core;

/// <summary>
/// One condition for a timetable to be run. It looks at finished trips only, so it can catch a search's mistakes.
/// </summary>
internal interface IRule
{
    /// <summary>A word or two, as <c>check --json</c> prints it.</summary>
    string Name { get; }

    IEnumerable<Violation> Check(Operation operation);
}

/// <summary>One place where a rule is broken, in words that the user can act on.</summary>
internal sealed record Violation(string Description, params string[] Trips)
{
    /// <summary>The <see cref="IRule.Name"/>, which the checker fills in.</summary>
    public string Rule { get; init; } = "";

    public Section? Section { get; init; }

    public int? Time { get; init; }

    /// <summary>The row or setting that asks for the rule, if one does.</summary>
    public Location? Where { get; init; }
}
