using CSparse;
using CSparse.Double;
using CSparse.Double.Factorization;
using CSparse.Ordering;

namespace RailGrid.Planners.Energy;

/// <summary>
/// Solves (Hessian + Σ weight·row·rowᵀ)·x = b: a sparse Cholesky factor, then Sherman–Morrison for each quasi-Newton
/// update.
/// </summary>
internal sealed class NormalEquations
{
    private readonly QuasiNewton hessian;
    private readonly Row[] rows;
    private readonly SparseMatrix matrix;

    /// <summary>
    /// Where each row's six products go among the upper triangle's values, or -1. The pattern never changes, so it is
    /// ordered once.
    /// </summary>
    private readonly int[] places;
    private readonly List<(double[] Vector, double Weight)> corrections = [];
    private int[]? order;
    private SparseCholesky? factor;

    public NormalEquations(int size, QuasiNewton hessian, Row[] rows)
    {
        this.hessian = hessian;
        this.rows = rows;
        long Cell(int a, int b) => a < 0 || b < 0 ? -1 : (long)Math.Max(a, b) * size + Math.Min(a, b);
        long[] used =
        [
            .. hessian
                .Known.Concat(rows)
                .SelectMany(row =>
                    new[]
                    {
                        Cell(row.I, row.I),
                        Cell(row.J, row.J),
                        Cell(row.K, row.K),
                        Cell(row.I, row.J),
                        Cell(row.I, row.K),
                        Cell(row.J, row.K),
                    }
                ),
        ];
        long[] cells =
        [
            .. used.Where(cell => cell >= 0)
                .Concat(Enumerable.Range(0, size).Select(i => Cell(i, i)))
                .Distinct()
                .Order(),
        ];
        places = Array.ConvertAll(used, cell => cell < 0 ? -1 : Array.BinarySearch(cells, cell));
        matrix = new SparseMatrix(size, size, cells.Length);
        foreach (var (place, cell) in cells.Index())
        {
            matrix.RowIndices[place] = (int)(cell % size);
            matrix.ColumnPointers[cell / size + 1] = place + 1;
        }
    }

    public void Factorise(double[] weights)
    {
        Array.Clear(matrix.Values);
        for (var column = 1; column <= matrix.ColumnCount; column++)
            matrix.Values[matrix.ColumnPointers[column] - 1] = hessian.Damping;
        Assemble(hessian.Known, hessian.Weights, places);
        Assemble(rows, weights, places.AsSpan(6 * hessian.Known.Length));
        factor = SparseCholesky.Create(matrix, order ??= AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA));

        corrections.Clear();
        foreach (var (vector, weight) in hessian.Updates)
        {
            var solved = Solve(vector);
            corrections.Add((solved, -weight / (1 + weight * vector.Dot(solved))));
        }
    }

    public double[] Solve(double[] right)
    {
        var x = new double[right.Length];
        factor!.Solve(right, x);
        foreach (var (vector, weight) in corrections)
            x.Add(weight * vector.Dot(right), vector);
        return x;
    }

    private void Assemble(Row[] terms, double[] weights, ReadOnlySpan<int> at)
    {
        var values = matrix.Values;
        for (var i = 0; i < terms.Length; i++)
        {
            var (_, a, _, b, _, c) = terms[i];
            ReadOnlySpan<double> products = [a * a, b * b, c * c, a * b, a * c, b * c];
            for (var k = 0; k < 6; k++)
            {
                if (at[6 * i + k] is >= 0 and var place)
                    values[place] += weights[i] * products[k];
            }
        }
    }
}
