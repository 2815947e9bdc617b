using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>Has units judge a plan and today again, under each of <see cref="Strain.Doubts"/>.</summary>
internal sealed class Doubts
{
    /// <summary>For each timetable under each doubt.</summary>
    private const int UnitsAfforded = 3;

    private readonly (Strain Strain, Sampling Plan, Sampling Today)[] cases;

    public Doubts(DayProblem problem, Candidate plan)
    {
        var samples = Sampling.Within(problem, UnitsAfforded);
        cases = Array.ConvertAll(Strain.Doubts, doubt =>
            (doubt, new Sampling(problem, plan, samples, doubt), new Sampling(problem, null, samples, doubt))
        );
    }

    public IEnumerable<Unit> Units() => cases.SelectMany(own => own.Plan.Units().Concat(own.Today.Units()));

    /// <summary>Once its units have been accepted. Nothing is counted for serving more passengers than today.</summary>
    public StrainedMinutes[] Of(FinishedDay plan, TodaysReview today)
    {
        var windfall = today.Windfall(plan.Row.Unserved);
        return
        [
            new(Strain.None.Name, plan.Expected!.Mean() + windfall, today.Expected.Mean()),
            .. from own in cases
            select new StrainedMinutes(
                own.Strain.Name,
                own.Plan.Estimate(plan.Expected) + own.Strain.Demand * windfall,
                own.Today.Estimate(today.Expected)
            ),
        ];
    }
}
