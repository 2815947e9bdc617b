using RailGrid.Core;

namespace RailGrid.Planners.Crews;

/// <summary>The work of one day, and the units that staff it.</summary>
internal sealed class CrewsProblem : IProblem
{
    private const int UsualPlans = 3;

    private readonly Lazy<Staffing> staffing;

    public CrewsProblem(Scenario scenario)
    {
        // Its trainsets take a while to find, but its faults are to be found now.
        var rows = scenario.Tables.GetValueOrDefault(Workload.Shape.File)?.Rows.Length
            ?? Staffing.TimetableOf(scenario).Trips.Sum(trip => trip.Calls.Length);
        Output = new ResultSize(UsualPlans, rows);
        staffing = new(() => Staffing.Of(scenario));
        Units = new CrewSteps(scenario);
    }

    public Staffing Staffing => staffing.Value;

    public CrewSteps Units { get; }

    public IEnumerable<IStep> Steps => Units.All;

    public ResultSize Output { get; }

    public ISearch Begin(int seed) => new CrewsSearch(this, seed);

    public Plan LayOut(byte[] order)
    {
        var (scenario, _, circulation) = Staffing;
        var sheets = Staffing.Sheets(Wire.Read<Roster>(order));
        if (circulation is null)
            return new Plan([], [], sheets);

        var trainsets = circulation.Duties.Select((runs, index) => new NumberedDuty(index + 1, runs)).ToList();
        var operation = circulation.AsOperation(scenario.Network);
        Trip[] trips = [.. operation.Trips.OrderBy(trip => trip.Name, StringComparer.Ordinal)];
        return new Plan(
            [],
            trips,
            [
                .. sheets,
                DutySheets.Trips(trainsets),
                DutySheets.EmptyRuns(scenario.Network, trainsets, isDated: false),
                .. PlatformSheet.Of(scenario, operation, countsNights: true),
                .. ThroughSheet.Of(scenario.Network, trips),
            ]
        );
    }
}
