using RailGrid.Core;
using RailGrid.Planners.Crews;
using RailGrid.Search;

namespace RailGrid.Tests;

/// <summary>A synthetic scenario of only pieces and rules, of which each is on by chance.</summary>
internal sealed class RandomWork : IDisposable
{
    /// <summary>Those that the reference knows.</summary>
    private static readonly string[] Common =
    [
        """relief_places = ["A", "B"]""",
        "change_trains_min = 8",
        "longest_gap_min = 70",
        "early_before = \"06:20\"\nlate_after = \"08:00\"\nlongest_early_or_late_duty_min = 150",
        "most_driving_min = 140",
        "longest_spell_min = 90",
        """break_places = ["A", "B"]""",
        "shortest_break_min = 15",
        "most_breaks_min = 60",
    ];

    /// <summary>Under these, a small case often has no roster.</summary>
    private static readonly string[] Strict =
    [
        "fewest_pieces = 2",
        "meal_break_min = 20",
        """bases = { West = ["A", "C"], East = ["B"] }""",
        "break_at_own_base = true",
    ];

    private static readonly string[] Further =
    [
        "sign_on_min = 10\nsign_off_min = 5",
        "ride_as_passenger = true",
        "split_break_min = 45\nlongest_split_duty_min = 260",
        "meal_after_min = 100",
        "end_where_begun = true",
    ];

    /// <param name="isPlain">It has only rules that the reference knows.</param>
    public RandomWork(int seed, int trainsets, int piecesEach, bool isPlain)
    {
        var random = new RandomStream(seed);
        var rows = new List<string> { "piece,trainset,from,start,to,end" };
        for (var trainset = 0; trainset < trainsets; trainset++)
        {
            var place = random.Below(3);
            var start = 6 * Clock.Hour + Clock.Minute * random.Below(60);
            for (var piece = 0; piece < piecesEach; piece++)
            {
                var next = (place + 1 + random.Below(2)) % 3;
                var end = start + Clock.Minute * (15 + random.Below(30));
                rows.Add(
                    $"p{rows.Count},t{trainset},{"ABC"[place]},{Clock.Format(start)},{"ABC"[next]},{Clock.Format(end)}"
                );
                place = next;
                start = end + Clock.Minute * random.Below(25);
            }
        }

        var rules = Common
            .Concat(isPlain ? [] : Further)
            .Where(_ => random.Chance(0.6))
            .Concat(Strict.Where(_ => random.Chance(0.15)));
        Files.Write("pieces.csv", string.Join('\n', rows));
        Files.Write("scenario.toml", string.Join('\n', ["[crews]", "longest_duty_min = 200", .. rules]));
        Staffing = Staffing.Of(Scenarios.Read(Files.Root));
    }

    public TempFolder Files { get; } = new();

    public Staffing Staffing { get; }

    /// <summary>Every set of pieces that the checker passes as a duty.</summary>
    public List<Duty> LegalDuties()
    {
        var checker = new DutyChecker(Staffing.Work, Staffing.Rules);
        var all = Enumerable.Range(0, Staffing.Work.Pieces.Length);
        return
        [
            .. from set in Enumerable.Range(1, (1 << all.Count()) - 1)
            let duty = new Duty(
                "",
                [.. all.Where(piece => (set >> piece) % 2 == 1)],
                Staffing.Work.Pieces,
                Staffing.Rules
            )
            where !checker.Check(duty).Any()
            select duty,
        ];
    }

    public void Dispose() => Files.Dispose();
}
