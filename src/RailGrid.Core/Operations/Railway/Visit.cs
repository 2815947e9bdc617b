namespace RailGrid.Core;

/// <summary>One trainset at a station, on its way or between two runs.</summary>
/// <param name="Came">Null if it has stood there since the night before.</param>
/// <param name="Goes">Null if it stays for the night.</param>
internal sealed record Stay(int Station, Trip? Came, int From, Trip? Goes, int Until)
{
    /// <summary>The ends of a day, beyond every time.</summary>
    public const int Dawn = -Clock.Latest;
    public const int Dusk = 2 * Clock.Latest;

    /// <summary>
    /// It stops with passengers aboard, and so holds its platform through the second at which it leaves.
    /// </summary>
    public bool IsCall { get; init; }

    /// <summary>As <see cref="Platforms.Clearing"/>. Null if it cannot go to a siding.</summary>
    public int? Clearing { get; init; }
}

/// <summary>One train at a station: a trainset, or several that come or go coupled.</summary>
/// <param name="Until">The first second at which it is gone.</param>
internal sealed record Visit(Stay[] Stays, int From, int Until)
{
    public static Visit Of(params Stay[] stays) =>
        new(stays, stays.Min(stay => stay.From), stays.Max(stay => stay.Until + (stay.IsCall ? 1 : 0)));

    /// <summary>When it need not be at a platform, if there is a siding. Null if there is no such time.</summary>
    public TimeRange? Spare()
    {
        if (Stays.Length == 0 || Stays.Any(stay => stay.Clearing is null))
            return null;
        var from = Stays.Max(stay => stay.Came is null ? From : stay.From + stay.Clearing!.Value);
        var until = Stays.Min(stay => stay.Goes is null ? Until : stay.Until - stay.Clearing!.Value);
        return from < until ? new TimeRange(from, until) : null;
    }

    /// <summary>What is left at the platforms if it spends that time in a siding.</summary>
    public IEnumerable<Visit> Shunted()
    {
        if (Spare() is not var (from, until))
            return [this];
        Visit[] pieces =
        [
            new([.. Stays.Select(stay => stay with { Goes = null, Until = from, Clearing = null })], From, from),
            new([.. Stays.Select(stay => stay with { Came = null, From = until, Clearing = null })], until, Until),
        ];
        return pieces.Where(piece => piece.From < piece.Until);
    }
}
