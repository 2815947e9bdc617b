using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.ClockFace;

/// <summary>Sets the judged timetables of a scenario out as a front, beside today's.</summary>
internal sealed class LinesSolution(Scenario scenario, Func<JudgedPeriod, Figures, Plan> toPlan)
{
    private const string Unserved = "unserved";
    private const string TrainMinutes = "train_min";

    /// <summary>A smaller difference in the running or in those served is not worth a note.</summary>
    private const double Noticeable = 0.02;

    private static readonly Objective Fleet = new("trainsets", "trainsets");
    private static readonly Objective Journey = new(PassengerTime.JourneyColumn, "minutes door to door");

    private readonly Objective second = Journey.AsPlannedIn(scenario);

    public static OrderedDictionary<string, double> FiguresOf(Scenario scenario, Judgement judged, Cycle cycle)
    {
        // Today's are those of the trips that a plan's would replace.
        var during = judged.Trips.Where(trip => cycle.Departures.Contains(trip.Origin.Departure)).ToList();
        var figures = new OrderedDictionary<string, double>
        {
            [Fleet.Column] = Circulation.Fewest(during, scenario.Network, scenario.Operating.Fleets).Trainsets,
            [Journey.Column] = judged.Loading.Time.Journey,
            [Journey.Expected().Column] = judged.Expected.OtherMeans()[Expectation.JourneyColumn],
            [Objective.PassengerMinutes.Column] = judged.Loading.PassengerMinutes,
            [TrainMinutes] = judged.TrainMinutes,
            [Headline.Delivered] = judged.Loading.Served,
        };
        return new([.. figures, .. JudgedPlan.PassengerFigures(judged.Loading)]);
    }

    public Solution Of(List<JudgedPeriod> plans, JudgedPeriod? today)
    {
        var archive = new ParetoArchive(plans.Select((plan, index) => new Individual([index], Objectives(plan))));
        var front = archive.Members.Select(member => plans[member.Genes[0]]).ToList();
        var recommended = Recommend(archive.Outline(), today is null ? null : Objectives(today));
        var todays = today is null ? null : PlanOf(today);
        return new Solution(
            scenario.Network,
            Fleet,
            second,
            front.ConvertAll(PlanOf),
            recommended,
            Exact: false,
            todays?.Figures
        )
        {
            OnPaper = Journey,
            TodaysPlan = todays,
            Notes = [.. Notes(front[recommended], today)],
        };
    }

    /// <summary>The quickest that today's trainsets can run, if any is.</summary>
    private static int Recommend(Fitness[] front, Fitness? today) =>
        today is { } now
            ? Math.Max(0, Array.FindLastIndex(front, plan => plan.First <= now.First))
            : Recommendation.Pick(front, weights: null, today: null);

    /// <summary>A passenger who is not served has no journey, and must not make a plan look quick.</summary>
    private Fitness Objectives(JudgedPeriod plan)
    {
        var delivered = Math.Max(1e-9, plan.Figures[Headline.Delivered]);
        return new(plan.Figures[Fleet.Column], plan.Figures[second.Column] * (1 + plan.Figures[Unserved] / delivered));
    }

    private Plan PlanOf(JudgedPeriod plan)
    {
        var figures = new Figures();
        foreach (var (column, value) in plan.Figures)
            figures[column] = column == Fleet.Column ? (int)value : new Figure(value);
        return toPlan(plan, figures);
    }

    private IEnumerable<string> Notes(JudgedPeriod plan, JudgedPeriod? today)
    {
        if (plan.Figures[Unserved] >= 1)
        {
            yield return $"{plan.Figures[Unserved]:N0} passengers have no train, or find no room, "
                + "and their journeys are not counted.";
        }

        if (scenario.Network.Portions.All.Count > 0)
            yield return "Portions run as trains of their own.";
        if (today is null)
            yield break;

        if (today.Figures[Unserved] >= 1)
            yield return $"Today's figures leave out {today.Figures[Unserved]:N0} passengers whom it does not serve.";
        var more = plan.Figures[TrainMinutes] / today.Figures[TrainMinutes] - 1;
        if (double.IsFinite(more) && Math.Abs(more) >= Noticeable)
        {
            yield return $"The plan runs {Math.Abs(more):0%} {(more > 0 ? "more" : "fewer")} train minutes than today, "
                + $"since a line has a whole number of trains, and the same in all these hours. For a day with peaks, "
                + "plan a whole day as a clock face.";
        }
    }
}
