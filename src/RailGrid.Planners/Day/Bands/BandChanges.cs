using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Random changes to a pattern's bands. Each changes one band, and makes up for its new length in the bands around it.
/// </summary>
internal sealed class BandChanges(BandList bands, int step)
{
    /// <summary>Bands this far from the changed one may make up for it.</summary>
    private const int Neighbourhood = 2;

    /// <summary>Each of them gains or loses at most this many gaps.</summary>
    private const int MostGapsTraded = 4;

    /// <summary>
    /// How often the rest of the day is moved instead. That finds new phases, but undoes timed connections.
    /// </summary>
    private const double RippleChance = 0.2;

    private enum Kind
    {
        Resize,
        Retime,
        MoveBoundary,
        Split,
        Merge,
        Shift,
    }

    /// <summary>Changes the band at a time. The result may break the pattern's limits.</summary>
    public void Make(int time, RandomStream random)
    {
        var first = bands.First;
        var last = bands.Last;
        var index = bands.At(time);
        var kind = (Kind)random.Below((int)Kind.Shift + 1);
        if (kind == Kind.Shift)
        {
            bands.First += random.Sign() * step * random.Between(1, 2);
            return;
        }
        index = Change(kind, index, time, random);

        var longer = bands.Last - last;
        if (longer == 0 || (!random.Chance(RippleChance) && MakeUp(index, longer, random)))
            return;
        var keepsTheEnd = random.Chance(0.5);
        if (keepsTheEnd)
            bands.First -= longer;

        // Left alone, the day begins or ends at another time. Otherwise its outer band takes up the difference.
        var outer = keepsTheEnd ? 0 : bands.Count - 1;
        if (outer == index && random.Chance(0.5))
            return;
        var gaps = (int)Math.Ceiling(-(double)longer / bands[outer].Headway) - random.Below(2) * random.Below(2);
        bands.AddGaps(outer, gaps);
        if (keepsTheEnd)
            bands.First = first - longer - gaps * bands[outer].Headway;
    }

    /// <summary>Returns where the changed band now is.</summary>
    private int Change(Kind kind, int index, int time, RandomStream random)
    {
        var neighbour = Math.Clamp(index + random.Sign(), 0, bands.Count - 1);
        switch (kind)
        {
            case Kind.Resize:
                bands.AddGaps(index, random.Sign());
                break;
            case Kind.MoveBoundary:
                var gaps = Math.Min(bands[index].Gaps, random.Between(1, MostGapsTraded));
                bands.AddGaps(index, -gaps);
                bands.AddGaps(
                    neighbour,
                    (int)Math.Round((double)gaps * bands[index].Headway / bands[neighbour].Headway)
                );
                break;
            case Kind.Merge:
                bands.Retime(index, bands[neighbour].Headway);
                break;
            case Kind.Split:
                var before = Math.Clamp((time - bands.StartOf(index)) / bands[index].Headway, 0, bands[index].Gaps);
                bands.Split(index, before);
                index += random.Below(2);
                bands.Retime(index, OtherHeadway(index, random));
                break;
            default:
                bands.Retime(index, OtherHeadway(index, random));
                break;
        }
        return index;
    }

    /// <summary>A step away, or now and then up to a quarter.</summary>
    private int OtherHeadway(int index, RandomStream random)
    {
        var headway = bands[index].Headway;
        var steps = random.Chance(0.5) ? 1 : random.Between(1, Math.Max(2, headway / step / 4));
        return Math.Max(step, headway + random.Sign() * steps * step);
    }

    /// <summary>Trades gaps between two bands near one, so that every train outside them stays where it was.</summary>
    private bool MakeUp(int index, int longer, RandomStream random)
    {
        var from = Math.Max(0, index - Neighbourhood);
        var to = Math.Min(bands.Count - 1, index + Neighbourhood);
        (int Band, int Gaps, int Other, int OtherGaps) chosen = default;
        var found = 0;
        for (var band = from; band <= to; band++)
        {
            for (var other = band + 1; other <= to; other++)
            {
                for (var gaps = -Math.Min(MostGapsTraded, bands[band].Gaps); gaps <= MostGapsTraded; gaps++)
                {
                    var (otherGaps, rest) = Math.DivRem(-longer - gaps * bands[band].Headway, bands[other].Headway);
                    if (rest != 0 || Math.Abs(otherGaps) > MostGapsTraded || otherGaps < -bands[other].Gaps)
                        continue;

                    // Each trade found so far has the same chance.
                    found++;
                    if (random.Below(found) == 0)
                        chosen = (band, gaps, other, otherGaps);
                }
            }
        }
        bands.AddGaps(chosen.Band, chosen.Gaps);
        bands.AddGaps(chosen.Other, chosen.OtherGaps);
        return found > 0;
    }
}
