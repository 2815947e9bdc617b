using System.Runtime.Intrinsics;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The search's form of <see cref="LoadRule"/>: how full a train may be on each section of a segment, through the day.
/// </summary>
internal sealed class LoadLimits
{
    /// <summary>
    /// Passenger seconds for each passenger too many: more than any train costs, shared among a few dozen of them.
    /// </summary>
    public const double Penalty = 20 * Clock.Hour;

    /// <summary>
    /// Those who change trains come in bunches that the flow model does not see, so it aims this far below a limit.
    /// </summary>
    private const float Margin = 0.95f;

    /// <summary>A limit is lowered for this many slices before and after a train that broke it.</summary>
    private const int Spread = 2;
    private readonly Segment segment;
    private readonly Slices slices;

    /// <summary>By slice, then lane: as a share of the capacity.</summary>
    private readonly Vector512<float>[] shares;

    private LoadLimits(Segment segment, Slices slices, ILookup<Section, Standard> standards)
    {
        this.segment = segment;
        this.slices = slices;
        shares = new Vector512<float>[slices.Count];
        Array.Fill(shares, Vector512<float>.One);
        foreach (var (lane, (section, shift)) in segment.Lanes.Index())
        {
            foreach (var standard in standards[section].Where(Binds))
            {
                var share = Margin * (float)(standard.MaxLoadPercent ?? 100) / 100;
                for (
                    var slice = slices.Of(standard.Start + shift).Slice;
                    slice <= slices.Of(standard.End + shift).Slice;
                    slice++
                )
                {
                    shares[slice] = shares[slice].WithElement(lane, Math.Min(share, shares[slice][lane]));
                }
            }
        }
    }

    /// <summary>Null if no standard limits the segment.</summary>
    public static LoadLimits? Of(Segment segment, Slices slices, ILookup<Section, Standard> standards) =>
        segment.Lanes.Exists(lane => standards[lane.Section].Any(Binds)) ? new(segment, slices, standards) : null;

    /// <summary>At a time on the bundle's clock.</summary>
    public Vector512<float> At(int time) => shares[slices.Of(time).Slice];

    /// <summary>Aims lower around a time of day at which the judge found a section too full.</summary>
    public void Lower(Section section, int time, double factor)
    {
        var lane = segment.Lanes.FindIndex(own => own.Section == section);
        if (lane < 0)
            return;
        var middle = slices.Of(time + segment.Lanes[lane].Shift).Slice;
        var lowered = (float)factor * shares[middle][lane];
        for (var slice = Math.Max(0, middle - Spread); slice <= Math.Min(slices.Count - 1, middle + Spread); slice++)
            shares[slice] = shares[slice].WithElement(lane, Math.Min(lowered, shares[slice][lane]));
    }

    /// <summary>A train is never more than full.</summary>
    private static bool Binds(Standard standard) => standard.MaxLoadPercent < 100;
}
