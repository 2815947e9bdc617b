using RailGrid.Core;
using RailGrid.Formats;
using RailGrid.Planners;
using RailGrid.Planners.Day;

namespace RailGrid.Farm;

/// <summary>
/// A day's plan with its scenario, from which a planner makes another by hand or by ticking proposals.
/// </summary>
internal sealed class OpenPlan
{
    /// <summary>What settings call the timetable that comes of it.</summary>
    public const string Edited = "edited";

    private static readonly Location Result = new("the result");

    private readonly Dictionary<int, Proposal> proposals = [];

    /// <param name="plan">Its id, or today. Null for the recommended one.</param>
    public OpenPlan(string result, string? plan, ReadOptions options)
    {
        var summary = ResultSummary.Read(result);
        if (summary.Problem != "day" || (summary.Json["days"] ?? summary.Json["points"]) is not null)
        {
            throw new InputException(
                Result,
                "only one day's plan of the day planner can be changed",
                "Of a sweep or of several days, give one of the folders that result.json lists"
            );
        }

        Problem = new DayProblem(
            ResultInputs.Read(result)
                ?? throw new InputException(
                    Result,
                    "it is of an earlier release, and keeps no copy of its scenario",
                    "Solve again"
                )
        );
        InputHashes = summary.Json["inputs"]?.AsObject().ToDictionary(own => own.Key, own => $"{own.Value}") ?? [];
        if ((plan ?? summary.Recommended ?? TimetableSource.Today) == TimetableSource.Today)
        {
            var today = TimetableSource.Read(TimetableSource.Today, Scenario, options);
            Timetable = WorkingTimetable.Of(today).On(Scenario) with
            {
                EmptyRuns = [.. Problem.Days[0].TodaysCirculation.EmptyRuns],
            };
            return;
        }

        var stored = new StoredPlan(result, plan, options);
        Timetable = WorkingTimetable.Of(TimetableSource.Read(stored.Folder, Scenario, options)).On(Scenario);
        if (stored.IsEdited != true)
            proposals = StoredProposals.Trips(stored, Scenario.Baseline().Trips, Timetable.Trips);
    }

    public DayProblem Problem { get; }

    public Scenario Scenario => Problem.Scenario;

    public WorkingTimetable Timetable { get; }

    public Dictionary<string, string> InputHashes { get; }

    public WorkingTimetable Take(IReadOnlyCollection<int> ticked, Location where) =>
        proposals.Count > 0
            ? new Ticking(Problem, Timetable, proposals).Take(ticked, where)
            : throw new InputException(
                where,
                "the plan has no proposals, or has been edited since they were made",
                $"Solve with {DaySettings.MaxChangedTrips.Named} or {DaySettings.StartFrom.Named}"
            );

    /// <summary>As it would be saved. The planner's hand may change any trips, locked ones too.</summary>
    public TriedDay Try(WorkingTimetable timetable)
    {
        var circulation = new Circulator(Scenario).Mended(timetable);
        var judged = Problem.Judge(timetable.Trips, circulation);
        var broken = Problem
            .Check(judged)
            .Own.Where(violation => violation.Rule is not (ChangedTripsRule.RuleName or LockedTripRule.RuleName));
        return new TriedDay(
            timetable with
            {
                EmptyRuns = [.. circulation.EmptyRuns],
            },
            judged,
            new Inheritance(Scenario, ofAnyTrain: true).Sort(broken, timetable.Trips).Own
        );
    }

    /// <summary>The scenario, before its what-ifs, of a job that takes a timetable as it is.</summary>
    public Scenario AsGiven(WorkingTimetable timetable)
    {
        // The planner's own hand may go beyond the limit. A limit stays, so that the plan is still told as steps.
        var settings = Unasked().With(DaySettings.Given, Edited);
        if (DaySettings.StaysNear(Scenario.Settings))
        {
            var changed = new ChangedTrips(Scenario.Baseline().Trips, timetable.Trips).Count;
            settings = settings.With(
                DaySettings.MaxChangedTrips,
                Math.Max(changed, Scenario.Get(DaySettings.MaxChangedTrips) ?? 0)
            );
        }

        return With(timetable, settings);
    }

    /// <summary>The same of a job that starts from it, and changes what pays.</summary>
    public Scenario AsStart(WorkingTimetable timetable) =>
        With(
            timetable,
            Unasked().Without(DaySettings.Given, DaySettings.MaxChangedTrips).With(DaySettings.StartFrom, Edited)
        );

    private Settings Unasked()
    {
        var settings = Scenario.AsGiven().Settings.Without(DaySettings.Question);
        return Problem.MostTrainsets is { } most ? settings.With(DaySettings.MaxTrainsets, most) : settings;
    }

    private Scenario With(WorkingTimetable timetable, Settings settings)
    {
        var given = Scenario.AsGiven();
        var named = new Dictionary<string, WorkingTimetable>(given.Named);

        // A plan that started from an earlier edit still counts its changes against that.
        if (settings.Has(DaySettings.Given) && settings.Get(DaySettings.StartFrom) == Edited)
        {
            named[$"{Edited} before"] = named[Edited];
            settings = settings.With(DaySettings.StartFrom, $"{Edited} before");
        }

        named[Edited] = timetable;
        return given.With(settings) with { Named = named };
    }
}
