namespace RailGrid.Planners.Energy;

/// <summary>
/// Minimises gradient·x + ½·xᵀ·Hessian·x subject to room + row·x + give·multiplier ≥ 0 for each row, by Mehrotra's
/// predictor–corrector interior-point method. A row with some give yields in proportion to its multiplier, so there is
/// always a solution.
/// </summary>
/// <param name="rows">Their coefficients may change between solves, but not their indices.</param>
internal sealed class QuadraticProgram(int size, QuasiNewton hessian, Row[] rows)
{
    private const int MostIterations = 40;
    private readonly NormalEquations equations = new(size, hessian, rows);
    private readonly double[] slacks = new double[rows.Length];
    private readonly double[] weights = new double[rows.Length];
    private readonly double[] residuals = new double[rows.Length];
    private readonly double[] targets = new double[rows.Length];
    private readonly double[] slackSteps = new double[rows.Length];
    private readonly double[] multiplierSteps = new double[rows.Length];

    public double[] Room { get; } = new double[rows.Length];

    public double[] Give { get; } = new double[rows.Length];

    public double[] Multipliers { get; } = new double[rows.Length];

    /// <param name="tolerance">On the mean of slack times multiplier.</param>
    public double[] Solve(double[] gradient, double tolerance)
    {
        var x = new double[size];
        var y = Multipliers;
        var unresolved = 1.0;
        for (var i = 0; i < rows.Length; i++)
        {
            slacks[i] = Math.Max(Room[i], 5);
            y[i] = 5 / Math.Max(Room[i], 5);
        }
        for (
            var iteration = 0;
            iteration < MostIterations
                && slacks.Dot(y) / rows.Length is var gap
                && Math.Max(gap, unresolved) > tolerance;
            iteration++
        )
        {
            var imbalance = hessian.Times(x).Add(1, gradient);
            for (var i = 0; i < rows.Length; i++)
            {
                rows[i].AddTo(imbalance, -y[i]);
                residuals[i] = Room[i] + rows[i].Dot(x) + Give[i] * y[i] - slacks[i];
                weights[i] = y[i] / (Give[i] * y[i] + slacks[i]);
                targets[i] = -slacks[i];
            }
            equations.Factorise(weights);

            var (_, reach) = Direction(imbalance);
            var predicted = 0.0;
            for (var i = 0; i < rows.Length; i++)
                predicted += (slacks[i] + reach * slackSteps[i]) * (y[i] + reach * multiplierSteps[i]);
            var shrink = predicted / rows.Length / gap;
            for (var i = 0; i < rows.Length; i++)
                targets[i] += (shrink * shrink * shrink * gap - reach * slackSteps[i] * multiplierSteps[i]) / y[i];

            (var step, reach) = Direction(imbalance);
            x.Add(reach, step);
            slacks.Add(reach, slackSteps);
            y.Add(reach, multiplierSteps);
            unresolved *= 1 - reach;
        }
        return x;
    }

    /// <summary>Newton's step, and how much of it keeps slacks and multipliers positive.</summary>
    private (double[] Step, double Reach) Direction(double[] imbalance)
    {
        const double ShortOfBoundary = 0.995;
        var right = new double[size].Add(-1, imbalance);
        var y = Multipliers;
        for (var i = 0; i < rows.Length; i++)
            rows[i].AddTo(right, weights[i] * (targets[i] - residuals[i]));
        var step = equations.Solve(right);
        var reach = 1 / ShortOfBoundary;
        for (var i = 0; i < rows.Length; i++)
        {
            multiplierSteps[i] = weights[i] * (targets[i] - residuals[i] - rows[i].Dot(step));
            slackSteps[i] = targets[i] - slacks[i] * multiplierSteps[i] / y[i];
            if (y[i] + reach * multiplierSteps[i] < 0)
                reach = -y[i] / multiplierSteps[i];
            if (slacks[i] + reach * slackSteps[i] < 0)
                reach = -slacks[i] / slackSteps[i];
        }
        return (step, ShortOfBoundary * reach);
    }
}
