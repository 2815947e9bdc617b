namespace RailGrid.Planners.Energy;

/// <summary>
/// A linear form in up to three variables, which is all that a rule of a timetable needs. Index -1 is no variable.
/// </summary>
internal readonly record struct Row(int I, double A, int J = -1, double B = 0, int K = -1, double C = 0)
{
    public double Dot(double[] x) => (I < 0 ? 0 : A * x[I]) + (J < 0 ? 0 : B * x[J]) + (K < 0 ? 0 : C * x[K]);

    public void AddTo(double[] sum, double weight)
    {
        if (I >= 0)
            sum[I] += weight * A;
        if (J >= 0)
            sum[J] += weight * B;
        if (K >= 0)
            sum[K] += weight * C;
    }
}

/// <summary>Scalar loops on purpose: their sums have one order on every CPU.</summary>
internal static class Vectors
{
    public static double Dot(this double[] a, double[] b)
    {
        var sum = 0.0;
        for (var i = 0; i < a.Length; i++)
            sum += a[i] * b[i];
        return sum;
    }

    public static double[] Add(this double[] sum, double weight, double[] term)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += weight * term[i];
        return sum;
    }

    public static double[] Plus(this double[] a, double weight, double[] term) => Add([.. a], weight, term);
}
