using Google.OrTools.LinearSolver;

namespace RailGrid.Planners.Routes;

/// <summary>A sum of terms that merges repeats. OR-Tools' own expressions are trees, slow at this size.</summary>
internal sealed class LinearSum
{
    private readonly OrderedDictionary<Variable, double> terms = new(ReferenceEqualityComparer.Instance);

    public LinearSum Add(Variable variable, double factor = 1)
    {
        terms[variable] = terms.GetValueOrDefault(variable) + factor;
        return this;
    }

    public LinearSum Add(IEnumerable<Variable> variables, double factor = 1)
    {
        foreach (var variable in variables)
            Add(variable, factor);
        return this;
    }

    public void Require(Solver solver, double least = double.NegativeInfinity, double most = double.PositiveInfinity)
    {
        using var row = solver.MakeConstraint(least, most);
        foreach (var (variable, factor) in terms)
            row.SetCoefficient(variable, factor);
    }

    public void Minimise(Solver solver, double constant)
    {
        var objective = solver.Objective();
        foreach (var (variable, factor) in terms)
            objective.SetCoefficient(variable, factor);
        objective.SetOffset(constant);
        objective.SetMinimization();
    }
}
