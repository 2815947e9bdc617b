using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A bundle's trains in the order of its clock. An entry is its time and its member in one number.</summary>
internal sealed class BundleTrains(Bundle bundle)
{
    /// <summary>Before and after every train. Small enough that entries, and their differences, fit.</summary>
    public const int Dawn = -(1 << 22),
        Dusk = 1 << 22;
    private const int MemberBits = 6;

    public Bundle Bundle => bundle;

    public TimeList Entries { get; } = new();

    /// <summary>
    /// The span of the trains that the edits being priced add or remove. From is above To if there are none.
    /// </summary>
    public TimeRange Edited { get; set; } = new(Dusk, Dawn);

    public static int TimeOf(int entry) => entry >> MemberBits;

    public static int MemberOf(int entry) => entry & (FlowNetwork.MostMembers - 1);

    public int EntryOf(int member, int departure) =>
        ((departure + bundle.Members[member].Offset) << MemberBits) + member;

    /// <summary>The place of the first train at or after a time.</summary>
    public int From(int time) => Entries.From(time << MemberBits);

    /// <summary>From the last train before a span to the first after it: trains that the edits leave alone.</summary>
    public TimeRange Around(TimeRange span)
    {
        var before = From(span.From) - 1;
        var after = From(span.To + 1);
        return new TimeRange(
            before >= 0 ? TimeOf(Entries[before]) : Dawn,
            after < Entries.Count ? TimeOf(Entries[after]) : Dusk
        );
    }

    public void Load(TimeList[] departures)
    {
        Entries.Clear();
        for (var member = 0; member < bundle.Members.Length; member++)
        {
            Entries.Merge(
                departures[bundle.Members[member].Pattern].Items,
                FlowNetwork.MostMembers,
                EntryOf(member, 0)
            );
        }
    }
}
