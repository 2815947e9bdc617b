namespace RailGrid.Core;

/// <summary>Holds duties to every rule of <c>[crews]</c>. No plan's are written before they have passed it.</summary>
internal sealed class DutyChecker(Workload work, CrewRules rules)
{
    private readonly DutyWords words = new(work, rules.Network);

    private readonly IDutyRule[] all =
    [
        new LinkRule(rules),
        new ReliefRule(rules),
        new LengthRule(rules),
        new DrivingRule(rules),
        new BreakRule(rules),
        new BaseRule(rules),
        new SplitRule(rules),
    ];

    /// <summary>Together they must also drive each piece exactly once.</summary>
    public List<Violation> Check(IReadOnlyList<Duty> duties) => [.. Cover(duties), .. duties.SelectMany(Check)];

    public IEnumerable<Violation> Check(Duty duty) =>
        from rule in all
        from found in rule.Check(duty, words)
        select new Violation($"duty {duty.Name} {found.Fault}")
        {
            Rule = rule.Name,
            Where = rules.Settings.Where(found.Setting),
        };

    private IEnumerable<Violation> Cover(IReadOnlyList<Duty> duties)
    {
        var drivers = duties
            .SelectMany(duty => duty.Numbers, (duty, piece) => (piece, duty.Name))
            .ToLookup(own => own.piece, own => own.Name);
        foreach (var piece in Enumerable.Range(0, work.Pieces.Length).Where(piece => drivers[piece].Count() != 1))
        {
            var fault = drivers.Contains(piece)
                ? $"is in duties {string.Join(" and ", drivers[piece])}"
                : "is in no duty";
            yield return new Violation($"{work.Describe(piece, rules.Network)} {fault}")
            {
                Rule = "cover",
                Time = work.Pieces[piece].Start,
            };
        }
    }
}
