using Google.OrTools.LinearSolver;

namespace RailGrid.Planners.Routes;

/// <summary>Makes the variables for flows of passengers, and charges their time to the objective.</summary>
/// <param name="weight">ω2, on passenger minutes.</param>
internal sealed class PassengerObjective(Solver solver, LinearSum objective, double weight)
{
    private readonly double perSecond = weight / 60;

    /// <summary>The part of the objective that no variable changes.</summary>
    public double Constant { get; private set; }

    public Variable NewFlow(double secondsEach, double most = double.PositiveInfinity)
    {
        var flow = solver.MakeNumVar(0, most, "");
        objective.Add(flow, perSecond * secondsEach);
        return flow;
    }

    public void AddConstant(double seconds, double times = 1) => Constant += perSecond * seconds * times;
}
