namespace RailGrid.Planners.Energy;

/// <summary>
/// Minimises gradient·x + ½·xᵀ·Hessian·x subject to room + row·x + softness·multiplier ≥ 0 for each row, by Mehrotra's
/// predictor–corrector interior-point method. A soft row yields in proportion to its multiplier, so there is always a
/// solution.
/// </summary>
/// <param name="rows">Their coefficients may change between solves, but not their indices.</param>
internal sealed class QuadraticProgram(int size, QuasiNewton hessian, SparseRow[] rows)
{
    private const int MostIterations = 40;

    /// <summary>Every slack starts at least this large, and every slack times its multiplier at just this.</summary>
    private const double FirstSlack = 5;

    /// <summary>A step goes this share of the way to where a slack or a multiplier would reach 0.</summary>
    private const double ShortOfBoundary = 0.995;

    private readonly NormalEquations equations = new(size, hessian, rows);
    private readonly double[] slacks = new double[rows.Length];

    /// <summary>Each row's weight in the normal equations.</summary>
    private readonly double[] weights = new double[rows.Length];

    /// <summary>How far each row's value is from its slack.</summary>
    private readonly double[] residuals = new double[rows.Length];

    /// <summary>The change aimed at in each slack times multiplier, over the multiplier.</summary>
    private readonly double[] targets = new double[rows.Length];
    private readonly double[] slackSteps = new double[rows.Length];
    private readonly double[] multiplierSteps = new double[rows.Length];

    public double[] Room { get; } = new double[rows.Length];

    public double[] Softness { get; } = new double[rows.Length];

    public double[] Multipliers { get; } = new double[rows.Length];

    /// <param name="tolerance">On the mean of slack times multiplier.</param>
    public double[] Solve(double[] gradient, double tolerance)
    {
        var x = new double[size];
        for (var i = 0; i < rows.Length; i++)
        {
            slacks[i] = Math.Max(Room[i], FirstSlack);
            Multipliers[i] = FirstSlack / slacks[i];
        }

        // The residuals are linear, so each step takes its own share off what is left of the first ones.
        var residualShare = 1.0;
        for (var iteration = 0; iteration < MostIterations; iteration++)
        {
            var gap = slacks.Dot(Multipliers) / rows.Length;
            var canImprove = Math.Max(gap, residualShare) > tolerance;
            if (!canImprove)
                break;

            var imbalance = Linearise(x, gradient);
            var (_, predictedReach) = NewtonStep(imbalance);
            CorrectTargets(gap, predictedReach);
            var (step, reach) = NewtonStep(imbalance);
            x.Add(reach, step);
            slacks.Add(reach, slackSteps);
            Multipliers.Add(reach, multiplierSteps);
            residualShare *= 1 - reach;
        }
        return x;
    }

    /// <summary>Sets up the predictor's equations at a point, and returns the Lagrangian's gradient there.</summary>
    private double[] Linearise(double[] x, double[] gradient)
    {
        var imbalance = hessian.Times(x);
        imbalance.Add(1, gradient);
        for (var i = 0; i < rows.Length; i++)
        {
            var multiplier = Multipliers[i];
            var yielded = Softness[i] * multiplier;
            rows[i].AddTo(imbalance, -multiplier);
            residuals[i] = Room[i] + rows[i].Dot(x) + yielded - slacks[i];
            weights[i] = multiplier / (yielded + slacks[i]);
            targets[i] = -slacks[i];
        }
        equations.Factorise(weights);
        return imbalance;
    }

    /// <summary>
    /// The less of the gap the predictor would close, the nearer to the central path the corrector aims. It also takes
    /// out the predictor's second-order error.
    /// </summary>
    private void CorrectTargets(double gap, double reach)
    {
        var predicted = 0.0;
        for (var i = 0; i < rows.Length; i++)
            predicted += (slacks[i] + reach * slackSteps[i]) * (Multipliers[i] + reach * multiplierSteps[i]);
        var shareLeft = predicted / rows.Length / gap;
        var targetGap = shareLeft * shareLeft * shareLeft * gap;
        for (var i = 0; i < rows.Length; i++)
            targets[i] += (targetGap - reach * slackSteps[i] * multiplierSteps[i]) / Multipliers[i];
    }

    /// <summary>Newton's step, and how much of it keeps slacks and multipliers positive.</summary>
    private (double[] Step, double Reach) NewtonStep(double[] imbalance)
    {
        var right = imbalance.Scaled(-1);
        for (var i = 0; i < rows.Length; i++)
            rows[i].AddTo(right, weights[i] * (targets[i] - residuals[i]));
        var step = equations.Solve(right);

        var reach = 1 / ShortOfBoundary;
        for (var i = 0; i < rows.Length; i++)
        {
            var multiplier = Multipliers[i];
            multiplierSteps[i] = weights[i] * (targets[i] - residuals[i] - rows[i].Dot(step));
            slackSteps[i] = targets[i] - slacks[i] * multiplierSteps[i] / multiplier;
            if (multiplier + reach * multiplierSteps[i] < 0)
                reach = -multiplier / multiplierSteps[i];
            if (slacks[i] + reach * slackSteps[i] < 0)
                reach = -slacks[i] / slackSteps[i];
        }
        return (step, ShortOfBoundary * reach);
    }
}
