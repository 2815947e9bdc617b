using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>
/// A duty so far, as all that matters for how it may go on. The fast form of the rules: more of anything here is
/// better, so one vector comparison tells whether another is needed beside it.
/// </summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Label
{
    private const int HadMeal = 1;
    private const int RestedAtHome = 2;
    private const int MaySplit = 4;

    /// <summary>The latest that it may sign off.</summary>
    private int deadline;

    /// <summary>The latest that a piece may end without a break first.</summary>
    private int spellEnds;

    /// <summary>When its driving would be used up, if it had no further break.</summary>
    private int drivingEnds;

    /// <summary>The latest that it may sign off without a meal, and with a split.</summary>
    private int fastingEnds;
    private int spreadEnds;
    private int breaksLeft;

    /// <summary>Up to the fewest that it needs.</summary>
    private int pieces;
    private int flags;

    /// <summary>The prices of its pieces, less its cost so far.</summary>
    public double Gain;

    /// <summary>Seconds, until the end of its last piece.</summary>
    public int Paid;

    /// <summary>The piece before, or -1; and this duty's place among that piece's labels.</summary>
    public int Before;
    public int Slot;

    /// <summary>The time by which it must stop driving, less the meal that it is still owed.</summary>
    public readonly int Outlook(CrewRules rules) =>
        Math.Min(drivingEnds, deadline - ((flags & HadMeal) == 0 ? rules.MealBreak : 0));

    /// <summary>False if no duty may begin with the piece.</summary>
    public static bool Begin(CrewRules rules, in Piece piece, int rideIn, out Label label)
    {
        var signsOn = piece.Start - rideIn - rules.SignOn;
        var maySplit = rules.SplitBreak < CrewRules.Unlimited;
        static int Until(int from, int limit) => limit < CrewRules.Unlimited ? from + limit : CrewRules.Unlimited;
        label = new Label
        {
            deadline = Until(signsOn, rules.LongestDuty(signsOn)),
            spellEnds = Until(piece.Start, rules.LongestSpell),
            drivingEnds = Until(piece.Start, rules.MostDriving),
            fastingEnds =
                rules.MealBreak == 0 ? CrewRules.Unlimited
                : rules.MealAfter < 0 ? int.MinValue
                : signsOn + rules.MealAfter,
            spreadEnds = maySplit ? Until(signsOn, rules.LongestSplit) : 0,
            breaksLeft = rules.MostBreaks,
            pieces = Math.Min(1, rules.FewestPieces),
            flags =
                (rules.MealBreak == 0 ? HadMeal : 0)
                | (rules.BreaksAtHome ? 0 : RestedAtHome)
                | (maySplit ? MaySplit : 0),
            Paid = piece.End - signsOn,
            Before = -1,
        };
        return label.Fits(rules, piece);
    }

    /// <summary>Adds a piece after a gap. False if that breaks a rule.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public bool Add(CrewRules rules, in Gap gap, in Piece piece, bool[] isHome)
    {
        Paid += gap.Seconds + piece.Seconds;
        pieces = Math.Min(pieces + 1, rules.FewestPieces);
        if (gap.IsSplit && !Split(gap))
            return false;

        if (gap.EndsSpell)
        {
            spellEnds = piece.Start + rules.LongestSpell;
            drivingEnds += gap.Seconds;
        }

        if (gap.IsBreak)
        {
            flags |= (gap.Rest >= rules.MealBreak ? HadMeal : 0) | (isHome[gap.Place] ? RestedAtHome : 0);
            fastingEnds = (flags & HadMeal) != 0 ? CrewRules.Unlimited : fastingEnds;
            breaksLeft -= gap.IsSplit || breaksLeft == CrewRules.Unlimited ? 0 : gap.Rest;
        }
        return breaksLeft >= 0 && Fits(rules, piece);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool MaySignOffAt(CrewRules rules, int time) =>
        time <= deadline && time <= fastingEnds && (flags & RestedAtHome) != 0 && pieces >= rules.FewestPieces;

    /// <summary>Whatever the other can go on to, so can this, with no less gain.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly bool Covers(in Label other) =>
        Gain >= other.Gain
        && (flags & other.flags) == other.flags
        && Vector256.GreaterThanOrEqualAll(Vector256.LoadUnsafe(in deadline), Vector256.LoadUnsafe(in other.deadline));

    private bool Split(in Gap gap)
    {
        if ((flags & MaySplit) == 0)
            return false;
        flags &= ~MaySplit;
        deadline = Math.Min(deadline + gap.Rest, spreadEnds);
        spreadEnds = 0;
        Paid -= gap.Rest;
        return true;
    }

    /// <summary>A limit that another comes before is cut back to it, which makes more duties alike.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private bool Fits(CrewRules rules, in Piece piece)
    {
        drivingEnds = Math.Min(drivingEnds, deadline - rules.SignOff);
        spellEnds = Math.Min(spellEnds, drivingEnds);
        return piece.End <= spellEnds;
    }
}
