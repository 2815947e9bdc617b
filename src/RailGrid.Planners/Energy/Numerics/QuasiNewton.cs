namespace RailGrid.Planners.Energy;

/// <summary>
/// Limited-memory BFGS with Powell's damping. It starts not from the identity but from the sparse curvature that is
/// known, so the few pairs it keeps go to what is not.
/// </summary>
internal sealed class QuasiNewton(Row[] known)
{
    private const int Memory = 5;
    private readonly Queue<(double[] Step, double[] Change)> pairs = new();

    /// <summary>The matrix is <see cref="Damping"/>·I + Σ weight·row·rowᵀ + Σ weight·vector·vectorᵀ.</summary>
    public Row[] Known => known;

    public double[] Weights { get; } = new double[known.Length];

    public double Damping { get; set; }

    /// <summary>In an order that keeps every partial sum positive definite.</summary>
    public List<(double[] Vector, double Weight)> Updates { get; } = [];

    /// <param name="change">Of the Lagrangian's gradient over the step.</param>
    public void Learn(double[] step, double[] change)
    {
        pairs.Enqueue((step, change));
        if (pairs.Count > Memory)
            pairs.Dequeue();
    }

    public void Forget() => pairs.Clear();

    /// <summary>Applies the pairs to the present weights and damping.</summary>
    public void Rebuild()
    {
        Updates.Clear();
        foreach (var (step, change) in pairs)
        {
            var image = Times(step);
            var expected = step.Dot(image);
            var found = step.Dot(change);
            if (expected < 1e-12)
                continue;
            var damped =
                found >= 0.2 * expected
                    ? change
                    : image.Plus(0.8 * expected / (expected - found), change.Plus(-1, image));
            Updates.Add((damped, 1 / step.Dot(damped)));
            Updates.Add((image, -1 / expected));
        }
    }

    public double[] Times(double[] x)
    {
        var product = new double[x.Length].Add(Damping, x);
        for (var i = 0; i < known.Length; i++)
            known[i].AddTo(product, Weights[i] * known[i].Dot(x));
        foreach (var (vector, weight) in Updates)
            product.Add(weight * vector.Dot(x), vector);
        return product;
    }
}
