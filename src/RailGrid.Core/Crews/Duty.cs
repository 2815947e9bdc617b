namespace RailGrid.Core;

/// <summary>One driver's day, as the rules see it. It need not be legal.</summary>
internal sealed class Duty
{
    /// <param name="numbers">Of its pieces in the workload, in order. At least one.</param>
    public Duty(string name, int[] numbers, Piece[] workload, CrewRules rules)
    {
        Name = name;
        Numbers = numbers;
        Pieces = Array.ConvertAll(numbers, number => workload[number]);
        Gaps = [.. Pieces.Zip(Pieces.Skip(1), (before, after) => rules.Between(before, after))];
        Home = rules.HomeOf(Pieces[0].From);
        WayHome = Home is null ? null : rules.WayHome(Home, Pieces[^1].To);
        SignsOn = Pieces[0].Start - (Home?.Ride ?? 0) - rules.SignOn;
        SignsOff = Pieces[^1].End + (WayHome?.Ride ?? 0) + rules.SignOff;

        int[] firsts =
        [
            0,
            .. Enumerable.Range(1, Gaps.Length).Where(piece => Gaps[piece - 1].EndsSpell),
            Pieces.Length,
        ];
        Spells = [.. firsts.Zip(firsts.Skip(1), (first, end) => (first, Pieces[end - 1].End - Pieces[first].Start))];
    }

    public string Name { get; }

    public int[] Numbers { get; }

    public Piece[] Pieces { get; }

    /// <summary>After each piece but the last.</summary>
    public Gap[] Gaps { get; }

    /// <summary>Null if it starts where no duty may.</summary>
    public Home? Home { get; }

    /// <summary>Null if it ends where it may not.</summary>
    public (int Place, int Ride)? WayHome { get; }

    public int SignsOn { get; }

    public int SignsOff { get; }

    /// <summary>Each with the place of its first piece in the duty.</summary>
    public (int First, int Seconds)[] Spells { get; }

    public int Spread => SignsOff - SignsOn;

    public int Paid => Spread - Gaps.Where(gap => gap.IsSplit).Sum(gap => gap.Rest);

    public int Driving => Spells.Sum(spell => spell.Seconds);

    public int Riding => (Home?.Ride ?? 0) + Gaps.Sum(gap => gap.Ride ?? 0) + (WayHome?.Ride ?? 0);
}
