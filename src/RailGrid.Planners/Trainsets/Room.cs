using RailGrid.Core;

namespace RailGrid.Planners;

/// <summary>
/// The room that one fleet has at each station through the day: the station's, less what is already taken.
/// </summary>
/// <param name="platforms">Null if they are not to limit it.</param>
internal sealed class Room(Stabling stabling, Platforms? platforms)
{
    private readonly List<(int Station, int Time, int Change)> taken = [];
    private readonly HashSet<int> unlimited = [];

    /// <summary>From one time until another.</summary>
    public void Take(int station, int from, int until)
    {
        taken.Add((station, from, 1));
        taken.Add((station, until, -1));
    }

    /// <summary>Undoes <see cref="Take(int, int, int)"/>.</summary>
    public void Release(int station, int from, int until)
    {
        taken.Remove((station, from, 1));
        taken.Remove((station, until, -1));
    }

    /// <summary>What the trainsets of other fleets take.</summary>
    public void Take(Circulation others)
    {
        foreach (var (station, steps) in Standing.Of(others))
        {
            var before = 0;
            foreach (var (from, trainsets) in steps)
            {
                taken.Add((station, from, trainsets - before));
                before = trainsets;
            }
        }
    }

    /// <summary>Gives up on a station's limit.</summary>
    public void Lift(int station) => unlimited.Add(station);

    public bool IsForTheNight(int station) => stabling.IsPlace(station) || unlimited.Contains(station);

    /// <summary>Null if there is no limit.</summary>
    public int? At(int station)
    {
        var atPlatforms = platforms?.At(station) is { } own ? own.Count + own.Sidings : int.MaxValue;
        return unlimited.Contains(station) ? null : Math.Min(stabling.RoomAt(station), atPlatforms);
    }

    public IEnumerable<(int Time, int Change)> TakenAt(int station) =>
        taken.Where(change => change.Station == station).Select(change => (change.Time, change.Change));
}
