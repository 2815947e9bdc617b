namespace RailGrid.Planners.Energy;

/// <summary>
/// A·x[I] + B·x[J] + C·x[K]: a linear form in up to three variables, which is all that a rule of a timetable needs.
/// </summary>
internal readonly record struct SparseRow(
    int I,
    double A,
    int J = SparseRow.NoVariable,
    double B = 0,
    int K = SparseRow.NoVariable,
    double C = 0
)
{
    public const int NoVariable = -1;

    public double Dot(double[] x)
    {
        var first = I == NoVariable ? 0 : A * x[I];
        var second = J == NoVariable ? 0 : B * x[J];
        var third = K == NoVariable ? 0 : C * x[K];
        return first + second + third;
    }

    public void AddTo(double[] sum, double weight)
    {
        if (I != NoVariable)
            sum[I] += weight * A;
        if (J != NoVariable)
            sum[J] += weight * B;
        if (K != NoVariable)
            sum[K] += weight * C;
    }
}
