using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// A train of a bundle: its time on the bundle's clock and its member, as one number that sorts by time.
/// </summary>
internal readonly record struct BundleTrain(int Key)
{
    private const int MemberBits = 6;

    public int Time => Key >> MemberBits;

    public int Member => Key & (Bundle.MostMembers - 1);

    public static BundleTrain Of(int time, int member) => new((time << MemberBits) + member);
}

/// <summary>A bundle's trains in the order of its clock.</summary>
internal sealed class BundleTrains(Bundle bundle)
{
    /// <summary>Small enough that the keys of trains, and their differences, fit.</summary>
    public const int AfterEveryTrain = 1 << 22;

    public const int BeforeEveryTrain = -AfterEveryTrain;

    public static readonly TimeRange AllDay = new(BeforeEveryTrain, AfterEveryTrain);

    /// <summary>The empty range that any time widens to itself.</summary>
    public static readonly TimeRange Untouched = new(AfterEveryTrain, BeforeEveryTrain);
    private readonly TimeList keys = new();

    public Bundle Bundle => bundle;

    public ReadOnlySpan<BundleTrain> Items => MemoryMarshal.Cast<int, BundleTrain>(keys.Items);

    /// <summary>The span of the trains that the edits being priced add or remove.</summary>
    public TimeRange Edited { get; set; } = Untouched;

    /// <summary>The place of the first train at or after a time.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int From(int time) => keys.From(BundleTrain.Of(time, 0).Key);

    /// <summary>From the last train before a span to the first after it: trains that the edits leave alone.</summary>
    public TimeRange Around(TimeRange span)
    {
        var before = From(span.From) - 1;
        var after = From(span.To + 1);
        var from = before >= 0 ? new BundleTrain(keys[before]).Time : BeforeEveryTrain;
        var to = after < keys.Count ? new BundleTrain(keys[after]).Time : AfterEveryTrain;
        return new TimeRange(from, to);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Change(int member, int departure, bool add) => keys.Change(TrainOf(member, departure).Key, add);

    public void Load(TimeList[] departures)
    {
        keys.Clear();
        for (var member = 0; member < bundle.Members.Length; member++)
            keys.Merge(departures[bundle.Members[member].Pattern].Items, Bundle.MostMembers, TrainOf(member, 0).Key);
    }

    private BundleTrain TrainOf(int member, int departure) =>
        BundleTrain.Of(departure + bundle.Members[member].Offset, member);
}
