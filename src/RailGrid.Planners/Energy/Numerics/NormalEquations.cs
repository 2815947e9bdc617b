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
    /// <summary>In the upper triangle of row·rowᵀ, for a row of three variables.</summary>
    private const int ProductsPerRow = 6;
    private const int Nowhere = -1;

    private readonly QuasiNewton hessian;
    private readonly SparseRow[] rows;

    /// <summary>The upper triangle, column by column.</summary>
    private readonly SparseMatrix matrix;

    /// <summary>Where each row's products go among the matrix's values: the Hessian's rows, then the others.</summary>
    private readonly int[] places;
    private readonly List<(double[] Vector, double Weight)> corrections = [];

    /// <summary>The pattern never changes, so it is ordered once.</summary>
    private int[]? ordering;
    private SparseCholesky? factor;

    public NormalEquations(int size, QuasiNewton hessian, SparseRow[] rows)
    {
        this.hessian = hessian;
        this.rows = rows;
        MatrixCell[] products = [.. hessian.Known.Concat(rows).SelectMany(CellsOf)];
        var diagonal = Enumerable.Range(0, size).Select(i => MatrixCell.Of(i, i));
        var cells = products
            .Where(cell => cell.Exists)
            .Union(diagonal)
            .OrderBy(cell => (cell.Column, cell.Row))
            .ToList();

        matrix = new SparseMatrix(size, size, cells.Count);
        var placeOf = new Dictionary<MatrixCell, int>(cells.Count);
        foreach (var (place, cell) in cells.Index())
        {
            placeOf[cell] = place;
            matrix.RowIndices[place] = cell.Row;
            matrix.ColumnPointers[cell.Column + 1] = place + 1;
        }
        places = Array.ConvertAll(products, cell => cell.Exists ? placeOf[cell] : Nowhere);
    }

    public void Factorise(double[] weights)
    {
        // In an upper triangle, each column ends on the diagonal.
        Array.Clear(matrix.Values);
        for (var column = 1; column <= matrix.ColumnCount; column++)
            matrix.Values[matrix.ColumnPointers[column] - 1] = hessian.Damping;
        Assemble(hessian.Known, hessian.Weights, places);
        Assemble(rows, weights, places.AsSpan(ProductsPerRow * hessian.Known.Length));
        ordering ??= AMD.Generate(matrix, ColumnOrdering.MinimumDegreeAtPlusA);
        factor = SparseCholesky.Create(matrix, ordering);

        // Each update is solved with the corrections of those before it.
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

    /// <summary>In the order of <see cref="Assemble"/>'s products.</summary>
    private static MatrixCell[] CellsOf(SparseRow row) =>
        [
            MatrixCell.Of(row.I, row.I),
            MatrixCell.Of(row.J, row.J),
            MatrixCell.Of(row.K, row.K),
            MatrixCell.Of(row.I, row.J),
            MatrixCell.Of(row.I, row.K),
            MatrixCell.Of(row.J, row.K),
        ];

    private void Assemble(SparseRow[] terms, double[] weights, ReadOnlySpan<int> termPlaces)
    {
        var values = matrix.Values;
        for (var term = 0; term < terms.Length; term++)
        {
            var (_, a, _, b, _, c) = terms[term];
            ReadOnlySpan<double> products = [a * a, b * b, c * c, a * b, a * c, b * c];
            for (var product = 0; product < ProductsPerRow; product++)
            {
                var place = termPlaces[ProductsPerRow * term + product];
                if (place != Nowhere)
                    values[place] += weights[term] * products[product];
            }
        }
    }

    /// <summary>Where two variables meet in the upper triangle.</summary>
    private readonly record struct MatrixCell(int Row, int Column)
    {
        public bool Exists => Row != SparseRow.NoVariable;

        public static MatrixCell Of(int a, int b) => new(Math.Min(a, b), Math.Max(a, b));
    }
}
