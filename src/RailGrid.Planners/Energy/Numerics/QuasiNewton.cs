namespace RailGrid.Planners.Energy;

/// <summary>
/// Limited-memory BFGS with Powell's damping. It starts not from the identity but from the sparse curvature that is
/// known, so the few pairs it keeps go to what is not. The matrix is <see cref="Damping"/>·I + Σ weight·row·rowᵀ over
/// <see cref="Known"/> + Σ weight·vector·vectorᵀ over <see cref="Updates"/>.
/// </summary>
internal sealed class QuasiNewton(SparseRow[] known)
{
    private const int PairsKept = 5;

    /// <summary>Powell's damping keeps at least this share of the curvature expected along a step.</summary>
    private const double LeastCurvatureShare = 0.2;

    /// <summary>An update divides by the curvature along its step, so a step with less is passed over.</summary>
    private const double LeastCurvature = 1e-12;

    private readonly Queue<(double[] Step, double[] Change)> pairs = new();

    public SparseRow[] Known => known;

    /// <summary>Of <see cref="Known"/>.</summary>
    public double[] Weights { get; } = new double[known.Length];

    public double Damping { get; set; }

    /// <summary>In an order that keeps every partial sum positive definite.</summary>
    public List<(double[] Vector, double Weight)> Updates { get; } = [];

    /// <param name="change">Of the Lagrangian's gradient over the step.</param>
    public void Learn(double[] step, double[] change)
    {
        pairs.Enqueue((step, change));
        if (pairs.Count > PairsKept)
            pairs.Dequeue();
    }

    public void Forget() => pairs.Clear();

    /// <summary>Applies the pairs to the present weights and damping.</summary>
    public void Rebuild()
    {
        Updates.Clear();
        foreach (var (step, change) in pairs)
        {
            var expectedChange = Times(step);
            var expected = step.Dot(expectedChange);
            var found = step.Dot(change);
            if (expected < LeastCurvature)
                continue;

            // Too little curvature would make the matrix indefinite, so such a change is mixed with the expected one.
            var damped = change;
            if (found < LeastCurvatureShare * expected)
            {
                var share = (1 - LeastCurvatureShare) * expected / (expected - found);
                damped = expectedChange.Plus(share, change.Minus(expectedChange));
            }
            Updates.Add((damped, 1 / step.Dot(damped)));
            Updates.Add((expectedChange, -1 / expected));
        }
    }

    public double[] Times(double[] x)
    {
        var product = x.Scaled(Damping);
        for (var i = 0; i < known.Length; i++)
            known[i].AddTo(product, Weights[i] * known[i].Dot(x));
        foreach (var (vector, weight) in Updates)
            product.Add(weight * vector.Dot(x), vector);
        return product;
    }
}
