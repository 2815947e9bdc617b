using RailGrid.Core;
using RailGrid.Search;

namespace RailGrid.Planners;

/// <summary>
/// One kind of problem. A new planner is a folder with one of these, and a line in <see cref="PlannerCatalogue"/>.
/// </summary>
internal interface IPlanner
{
    /// <summary>The word after <c>railgrid solve</c>.</summary>
    string Name { get; }

    string Summary { get; }

    /// <summary>What a user would come to it to ask.</summary>
    string Question { get; }

    /// <summary>Its own, beside those of every scenario.</summary>
    IReadOnlyList<Setting> Settings { get; }

    /// <summary>The few, of its own or of the scenario's, that most users will want to look at.</summary>
    Setting[] MainSettings { get; }

    /// <summary>Its plans begin with trains that are already under way.</summary>
    bool StartsMidService => false;

    /// <summary>What the two numbers of <see cref="SearchStatus.Front"/> are, with their units.</summary>
    string[] Axes => ["cost", "time lost (min)"];

    /// <summary>
    /// The settings, as <c>table.key=value</c>, with which it plans a whole week for a schedule. Null if it cannot.
    /// </summary>
    string[]? WholeWeek => null;

    /// <summary>Its plans are today's trips at other times, so it can work on any timetable.</summary>
    bool RetimesToday => false;

    /// <summary>It takes <see cref="DaySettings.StartFrom"/>, so a schedule can go on from its previous plan.</summary>
    bool StartsFromAPlan => false;

    /// <summary>
    /// 1 if a plan for some value of a setting will do for any higher one, -1 if for any lower one, and else 0. A
    /// sweep's points offer their plans that way.
    /// </summary>
    int Looser(string key) => 0;

    /// <summary>The days whose demand must travel with a job.</summary>
    IEnumerable<Days> DemandDays(Scenario scenario) => [scenario.Day];

    /// <summary>
    /// If the settings ask for several days to be planned one by one, the settings of each. They then run side by side.
    /// </summary>
    IEnumerable<Settings> DayByDay(Settings settings) => [];

    /// <summary>Makes one week of the recommended plans of those days, each given with its own scenario.</summary>
    JoinedDays Join(IReadOnlyList<(Scenario Day, Trip[] Trips)> days) => new([], null, []);

    /// <summary>
    /// The settings less any that cannot change the search. Jobs that agree on these share their units' results.
    /// </summary>
    Settings Essentials(Settings settings) => settings;

    /// <summary>Whether the scenario has a table of its own that stands in for a network.</summary>
    bool CanDoWithoutLines(Scenario scenario) => false;

    /// <summary>Reads the tables that only this planner does, for their faults.</summary>
    void CheckTables(Scenario scenario) { }

    /// <summary>Validates the scenario, quickly. Heavy tables are built when a unit first needs them.</summary>
    IProblem Pose(Scenario scenario);
}

/// <summary>A planner with its scenario. Each silo has one for a job, shared by its solver threads.</summary>
internal interface IProblem
{
    /// <summary>Every kind of unit that <see cref="Begin"/> may ask for.</summary>
    IEnumerable<IStep> Steps { get; }

    /// <summary>Null if it is not known. A job that cannot fit is refused before it begins.</summary>
    MemoryNeed? Memory => null;

    ResultSize Output { get; }

    ISearch Begin(int seed);

    /// <summary>Makes the timetable and files of a plan that came with a <see cref="Plan.Order"/>.</summary>
    Plan LayOut(byte[] order) => throw new NotSupportedException("this planner's plans have no orders");
}

/// <summary>
/// The coordinator's side of a job. It must be deterministic: after a crash it is run again from the top, and units
/// whose results were kept are answered at once. So a search needs no checkpoint code of its own.
/// </summary>
internal interface ISearch
{
    SearchStatus Status { get; }

    /// <summary>Each round is finished before the next is asked for.</summary>
    IEnumerable<Round> Rounds();

    /// <summary>
    /// The units that judge and check the best so far. They follow the search however it ended, and are not stopped.
    /// </summary>
    /// <param name="complete">False if the job was stopped, and its owner is waiting.</param>
    IEnumerable<Round> Closing(bool complete) => [];

    /// <summary>Roughly what closing and writing take on one core, by a fixed model.</summary>
    double ClosingSeconds(bool complete) => 0;

    /// <summary>The best so far, judged and checked.</summary>
    /// <param name="complete">False if the job was stopped before its rounds ran out.</param>
    Solution Conclude(bool complete);
}

/// <summary>How a search is getting on.</summary>
/// <param name="Done">From 0 to 1.</param>
/// <param name="Plans">The size of the front so far.</param>
/// <param name="Note">Something the user should hear at once.</param>
internal sealed record SearchStatus(
    string Stage,
    double Done,
    long Evaluations,
    int Plans,
    double? Hypervolume = null,
    string? Note = null
)
{
    /// <summary>The objectives of the plans so far, to be drawn while the search runs. They may be estimates.</summary>
    public IEnumerable<Fitness>? Front { get; init; }

    public SearchStatus With(ParetoArchive front) =>
        this with
        {
            Front = front.Members.Select(member => member.Fitness),
        };
}
