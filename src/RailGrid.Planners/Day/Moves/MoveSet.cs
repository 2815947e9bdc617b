using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>Every move on one draft: the steps of local search, and the mutations of evolution.</summary>
internal sealed class MoveSet
{
    /// <summary>Its place in <see cref="All"/>.</summary>
    public const int SlideOfOneTrip = 0;

    private const int LongestRun = 32;
    private const int MostRelaid = 3;

    /// <summary>The other moves of a clock face work on the edges of its bands.</summary>
    private const double EchoChance = 0.4;

    private readonly Editor editor;
    private readonly Exchanger exchanger;
    private readonly Slide slide;
    private readonly Echo? echo;

    /// <summary>Each kind, as often as it is to be tried.</summary>
    private readonly int[] mix;

    public MoveSet(Draft draft)
    {
        editor = new Editor(draft);
        exchanger = new Exchanger(editor);
        slide = new Slide(editor, LongestRun);
        echo = draft.Pricing.Repetition is { } repetition ? new Echo(editor, repetition) : null;
        var rebalancer = new Rebalancer(editor, exchanger);
        var holds = draft.Rules.TripCourses[0].MostHold > 0;
        var countsChanges = draft.Rules.Scenario.Settings.Has(Core.DaySettings.MaxHeadwayChanges);
        var runsEmpty = draft.Rules.Courses[^1].IsEmpty;

        // Slides are the cheapest moves, and the most often kept.
        (IMove Move, int Share)[] all =
        [
            (new Slide(editor, longestRun: 1), 28),
            (slide, 11),
            (new SlideTogether(editor), 1),
            (new Relay(editor, rebalancer, mostAdded: 0), 7),
            (new Relay(editor, rebalancer, MostRelaid), 3),
            (new Insert(editor, exchanger, rebalancer), 7),
            (new Withdraw(editor, exchanger, rebalancer), 7),
            (new Relocate(exchanger), 3),
            (new Convert(editor, rebalancer), 6),
            (new Hold(editor), holds ? 4 : 0),
            (new Reband(editor, rebalancer), countsChanges ? 70 : 0),
            (new Reposition(editor, exchanger, rebalancer), runsEmpty ? 3 : 0),
            (new SwapEnds(editor, rebalancer), runsEmpty ? 3 : 0),
            (new Restable(editor, rebalancer), runsEmpty ? 4 : 0),
            (new Revert(editor), draft.Rules.Given.BaselineTrips > 0 ? 8 : 0),
            (new CopyHour(editor), echo is null ? 0 : 12),
        ];
        all = Array.FindAll(all, own => own.Share > 0);
        All = Array.ConvertAll(all, own => own.Move);
        mix = [.. all.SelectMany((own, kind) => Enumerable.Repeat(kind, own.Share))];
    }

    public IMove[] All { get; }

    public int PickKind(RandomStream random) => mix[random.Below(mix.Length)];

    /// <summary>False, with the draft as it was, if the move cannot be made or changes nothing.</summary>
    public bool Make(int kind, Train train, RandomStream random)
    {
        editor.Begin(random);
        exchanger.Begin(random);
        var isMade = All[kind].Try(train, random);
        return Settle(isMade && (echo is null || !random.Chance(EchoChance) || echo.Follow(random)));
    }

    /// <summary>The paper's step (§4.2.2): one headway, at random, changed as the memes say.</summary>
    public bool Follow(Memes memes, RandomStream random)
    {
        var own = editor.Draft.Movable.Where(train => train.Course.Id == memes.Course).ToList();
        var shift = (memes.Narrow ? -1 : 1) * memes.Steps * editor.Rules.Step;
        editor.Begin(random);
        return Settle(own.Count > 0 && slide.Try(random.Pick(own), memes.Local ? 1 : own.Count, shift, random));
    }

    /// <summary>The movable train nearest a spot, or else one that only marks the place.</summary>
    public Train At(Spot spot)
    {
        var draft = editor.Draft;
        var board = draft.Pricing.Trainsets.OriginOf(spot.Course).Departures;
        Train? nearest = null;
        var reach = spot.Course.LongGap;
        for (
            var place = board.From(spot.Departure - reach);
            place < board.Count && board.Times[place] <= spot.Departure + reach;
            place++
        )
        {
            var train = draft.Trains[board.Entries[place]];
            if (train.Course != spot.Course || !train.IsMovable)
                continue;
            nearest = train;
            reach = Math.Abs(train.Departure - spot.Departure) - 1;
        }
        return nearest ?? editor.Sketch(spot.Course, spot.Departure);
    }

    private bool Settle(bool isMade)
    {
        if (isMade && editor.Draft.Swaps > 0)
            return true;
        editor.Draft.Undo();
        return false;
    }
}
