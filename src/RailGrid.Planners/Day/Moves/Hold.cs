using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>
/// Holds a train longer or shorter at one call, so that only its way up to there moves, or only the rest. Or finds its
/// path anew.
/// </summary>
internal sealed class Hold(Editor editor) : IMove
{
    public bool Try(Train train, RandomStream random)
    {
        var course = train.Course;
        if (!train.IsMovable || course.MostHold == 0 || course.StopCalls.Length < 3)
            return false;
        if (random.Chance(0.25))
        {
            editor.Replace(train, course, train.Departure);
            return editor.Commit();
        }
        var call = PickCall(train, random);
        var movesStart = random.Chance(0.5);
        var seconds = movesStart ? editor.RandomShift(random) : random.Between(-60, 60);
        var fresh = editor.Draft.Take(course);
        train.Holds.CopyTo(fresh.Holds, 0);
        fresh.Holds[call] = Math.Max(0, train.Holds[call] + seconds);
        var departure = train.Departure - (movesStart ? seconds : 0);
        var isPossible =
            course.MayHold[call] && fresh.Holds.Sum() <= course.MostHold && course.Hours.Contains(departure);
        if (!isPossible || fresh.Holds[call] == train.Holds[call])
            return false;
        fresh.LeaveAt(departure);
        return editor.Commit(train, fresh);
    }

    /// <summary>One where it is held already, or where it joins other trains, or any.</summary>
    private int PickCall(Train train, RandomStream random)
    {
        var call = random.Between(1, train.Course.Sections - 1);
        if (random.Chance(0.4) && train.Holds.AsSpan(..(call + 1)).LastIndexOfAnyExcept(0) is > 0 and var held)
            return held;
        var stretches = editor.Rules.Stretches.Of(train.Course);
        return random.Chance(0.5) && stretches.Length > 1
            ? stretches[random.Between(1, stretches.Length - 1)].Call
            : call;
    }
}
