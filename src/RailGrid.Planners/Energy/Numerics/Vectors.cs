namespace RailGrid.Planners.Energy;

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

    /// <summary>Adds weight · term in place.</summary>
    public static void Add(this double[] sum, double weight, double[] term)
    {
        for (var i = 0; i < sum.Length; i++)
            sum[i] += weight * term[i];
    }

    /// <summary>a + weight · term, as a new vector.</summary>
    public static double[] Plus(this double[] a, double weight, double[] term)
    {
        double[] sum = [.. a];
        sum.Add(weight, term);
        return sum;
    }

    public static double[] Minus(this double[] a, double[] b) => a.Plus(-1, b);

    public static double[] Scaled(this double[] a, double factor)
    {
        var scaled = new double[a.Length];
        scaled.Add(factor, a);
        return scaled;
    }
}
