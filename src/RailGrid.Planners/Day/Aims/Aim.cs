using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>A walker that parts from the leader, and how it differs.</summary>
/// <param name="Lean">The factor on the leader's price of a passenger minute.</param>
/// <param name="Trainsets">As <see cref="Leniency.Trainsets"/>.</param>
internal sealed record Bent(double Lean = 1, int? Trainsets = null);

/// <summary>A plan that can be run, with objectives that are like for like with today's.</summary>
internal sealed record Entrant(FinishedDay Day, Fitness Objectives)
{
    public int Changes => (int)Day.Row.Values[ChangedTrips.Column];

    public int Trainsets => (int)Day.Row.Values["trainsets"];
}

/// <summary>What a day's search is asked: where its walkers head, and which plan is the answer.</summary>
internal abstract class Aim
{
    /// <summary>Islands evolve a whole front. Otherwise the walkers' own plans are all that there are.</summary>
    public virtual bool FillsFront => false;

    /// <summary>Its answer is recommended even if it does not beat today.</summary>
    public virtual bool Insists => false;

    public virtual Bent Leader => new();

    public virtual Bent[] Branches => [];

    /// <summary>
    /// The most that the answer may have, in shares of today's objectives. Null if there is no such bound.
    /// </summary>
    public virtual Goal? Goal => null;

    /// <summary>Walkers that each go on from where the last has ended, once the leader has cooled.</summary>
    public virtual Bent[] Stairs => [];

    /// <summary>The most that any plan may have, in place of <c>day.max_trainsets</c>.</summary>
    public virtual int? MostTrainsets => null;

    public static Aim Of(DayProblem problem)
    {
        var settings = problem.Scenario.Settings;
        var question = settings.Get(DaySettings.Question);
        if (settings.Has(DaySettings.Given))
            return new AsGiven();
        if (question != Questions.Balanced && !problem.HasToday)
        {
            throw new InputException(
                settings.Where(DaySettings.Question),
                $"the question {question} is asked of today's timetable, and the scenario has none",
                $"Add {Scenario.TimetableFile}"
            );
        }

        return question switch
        {
            Questions.FewestChanges => new FewestChanges(settings),
            Questions.TodaysCost => new TodaysCost(),
            Questions.FurtherTrainsets => new FurtherTrainsets(problem),
            _ when DaySettings.StaysNear(settings) && !settings.Has(DaySettings.MaxChangedTrips) =>
                new ChangesThatPay(),
            _ => new Balanced(),
        };
    }

    /// <summary>By how much a walker is off its aim. Above 0, passengers' time should count for more.</summary>
    /// <param name="share">Its objectives over today's, as they should be once it has cooled.</param>
    public virtual double Lean(Fitness share) => 0;

    /// <summary>Today is null without a timetable, and the leader's last prices are without a search.</summary>
    public abstract Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices);

    /// <summary>The answer in words. Null if the usual summary is one.</summary>
    public virtual Description? Reply(Entrant picked, List<Entrant> plans, Fitness today, Prices prices) => null;

    protected static Fitness ShareOf(Fitness plan, Fitness today) =>
        new(plan.First / today.First, plan.Second / today.Second);

    /// <summary>Such as "2.1% less".</summary>
    protected static string Against(double share) => $"{Math.Abs(share - 1):0.0%} {(share <= 1 ? "less" : "more")}";
}
