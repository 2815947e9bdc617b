using System.Text.Json.Serialization;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <summary>
/// A job or, with <paramref name="Vary"/>, a sweep. The fields are those of <see cref="JobRequest"/>.
/// </summary>
/// <param name="DemandOf">A job whose demand is taken, whatever has been uploaded under its name since.</param>
/// <param name="Tables">With these, the job is on a new scenario, which is kept only if the job is accepted.</param>
internal sealed record JobBody(
    string Problem,
    string Scenario,
    string[]? Set = null,
    string[]? Vary = null,
    int Seed = 1,
    double? TimeLimitS = null,
    string? Demand = null,
    string? Name = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WhatIfOf = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? DemandOf = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] EditedTables? Tables = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] PlanBody? WithPlan = null
)
{
    public static JobBody Of(JobRequest request) =>
        new(
            request.Problem,
            request.Scenario,
            request.Set,
            request.Vary,
            request.Seed,
            request.TimeLimit?.TotalSeconds,
            request.Demand,
            request.Name,
            request.WhatIfOf
        );

    public JobRequest ToRequest()
    {
        if (Name is not null)
            UserNames.Require(Name, "name", inRoute: false);
        if (WhatIfOf is not null && !Ticket.CanBeId(WhatIfOf))
            throw new InputException(new("what_if_of"), "this cannot be a job's id", "Give one that GET jobs lists");
        if ((Set ?? []).Concat(Vary ?? []).Any(text => text is null))
            throw new InputException(new("set or vary"), "an item is null", "Give texts such as routes.step_s=120");
        return new JobRequest(
            PlannerCatalogue.Named(Problem).Name,
            Scenario,
            Set ?? [],
            Vary ?? [],
            Seed,
            TimeLimits.Of(TimeLimitS, "time_limit_s"),
            Demand,
            Name,
            WhatIfOf
        );
    }
}

/// <param name="Problem">A planner that can plan a week.</param>
/// <param name="Demand">Each tick takes the newest demand of this name. Without it, the scenario's own.</param>
internal sealed record ScheduleBody(
    string Cron,
    string Problem,
    string Scenario,
    string TimeZone = "UTC",
    string? Demand = null,
    string[]? Set = null,
    int Seed = 1,
    double? TimeLimitS = null,
    [property: JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] EditedTables? Tables = null
);

/// <summary>A plan of an earlier job, which the settings of a new one can name.</summary>
/// <param name="Name">What they call it.</param>
internal sealed record PlanBody(string Name, string Job, string Plan, string? Folder = null);

internal sealed record NameBody(string Name);

internal sealed record PruneBody(double OlderThanDays);
