using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>
/// The fast form of <see cref="PlatformRule"/>, at one station. With room for n, each train needs the departure that is
/// n places before its own.
/// </summary>
/// <param name="turning">The runs that end and begin there, for each kind of trainset. Some spend the night, so a
/// change to one may matter all day.</param>
/// <param name="isLocal">Each train that comes also goes, so a change matters only while it is there.</param>
internal sealed class PlatformRoom(Board comings, Board goings, int room, PlatformRoom.Turns[] turning, bool isLocal)
    : Term([comings, goings, .. turning.SelectMany(own => new[] { own.Arrivals, own.Departures })])
{
    /// <summary>No train counts as coming earlier than this before there is room.</summary>
    private const int LongestMiss = 5 * Clock.Minute;

    public override string Rule => PlatformRule.RuleName;
    public override Stage Stage => Stage.Stations;
    public override bool IsStubborn => true;

    public override void AddTo(ref Tally tally)
    {
        var times = isLocal ? Changing() : DayPart.Always;
        var free = Free();
        var faults = Math.Max(0, -free) * Tally.Miss(LongestMiss);
        for (
            var train = comings.From(times.From - LongestMiss);
            train < comings.Count && comings.Times[train] <= times.To;
            train++
        )
        {
            faults += Miss(train, free);
        }

        tally.Faults += Weight * faults;
    }

    public override void AddFaults(List<Spot> spots, TrainPool trains, double insistence)
    {
        var free = Free();
        var entries = new List<Entry>(free < 0 ? goings.Entries[..Math.Min(goings.Count, room - free)].ToArray() : []);
        for (var train = 0; train < comings.Count; train++)
        {
            if (Miss(train, free) > 0)
                entries.AddRange(comings.Entries[train], goings.Entries[Math.Min(train - free, goings.Count - 1)]);
        }
        spots.AddRange(entries.Where(entry => entry != Board.Nobody).Select(entry => Spot.Of(trains[entry])));
        Weight *= entries.Count > 0 ? insistence : 1;
    }

    /// <summary>Beside the trainsets that have spent the night.</summary>
    private int Free()
    {
        var free = room;
        foreach (var own in turning)
        {
            own.Overnight = new Backlog(own.Departures.Times, own.Arrivals.Times, own.Turnaround).Most(
                Math.Min(own.Overnight, own.Departures.Count),
                out _
            );
            free -= own.Overnight;
        }
        return free;
    }

    private double Miss(int train, int free)
    {
        var going = train - free;
        return going < 0
            ? 0
            : Tally.Miss(
                going < goings.Count ? Math.Min(LongestMiss, goings.Times[going] - comings.Times[train]) : LongestMiss
            );
    }

    internal sealed record Turns(Board Arrivals, Board Departures, int Turnaround)
    {
        /// <summary>As last counted.</summary>
        public int Overnight { get; set; }
    }
}
