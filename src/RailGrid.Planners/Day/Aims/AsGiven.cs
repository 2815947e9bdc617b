using RailGrid.Search;

namespace RailGrid.Planners.Day;

/// <summary>The user's own timetable, whatever its figures.</summary>
internal sealed class AsGiven : Aim
{
    public override bool Insists => true;

    public override Entrant Pick(List<Entrant> plans, Fitness? today, Prices? prices) => plans[0];
}
