using System.Text;
using RailGrid.Planners;

namespace RailGrid.Reports;

/// <summary>The front as an SVG scatter, with the recommended plan and today's timetable marked.</summary>
internal static class FrontChart
{
    private const int Width = 720, Height = 400, Left = 96, Right = Width - 40, Top = 20, Bottom = Height - 48;

    // From Okabe and Ito's palette, which colour-blind readers can tell apart.
    private const string PlanColour = "#0072b2", TodayColour = "#d55e00";

    public static string Render(Solution solution)
    {
        var shown = solution.Plans.Select(plan => plan.Figures).Concat(solution.Today is null ? [] : [solution.Today]).ToList();
        var x = new Axis([.. shown.Select(figures => figures.Number(solution.First.Column))], Left, Right);
        var y = new Axis([.. shown.Select(figures => figures.Number(solution.Second.Column))], Bottom, Top);
        var (across, up) = (ResultReport.Text(solution.First.Label), ResultReport.Text(solution.Second.Label));

        var svg = new StringBuilder($"<svg viewBox=\"0 0 {Width} {Height}\" role=\"img\" aria-label=\"The front: {up} against {across}\">");
        foreach (var tick in x.Ticks)
            svg.Append($"<path d=\"M{x.Place(tick)} {Top}V{Bottom}\" stroke=\"#e4e7eb\"/><text x=\"{x.Place(tick)}\" y=\"{Bottom + 18}\" text-anchor=\"middle\">{tick:#,0.###}</text>");
        foreach (var tick in y.Ticks)
            svg.Append($"<path d=\"M{Left} {y.Place(tick)}H{Right}\" stroke=\"#e4e7eb\"/><text x=\"{Left - 8}\" y=\"{y.Place(tick) + 4}\" text-anchor=\"end\">{tick:#,0.###}</text>");
        svg.Append($"<text x=\"{(Left + Right) / 2}\" y=\"{Height - 6}\" text-anchor=\"middle\">{across}</text>");
        svg.Append($"<text transform=\"translate(14 {(Top + Bottom) / 2}) rotate(-90)\" text-anchor=\"middle\">{up}</text>");
        foreach (var (index, figures) in shown.Index())
        {
            var (left, top) = (x.Place(figures.Number(solution.First.Column)), y.Place(figures.Number(solution.Second.Column)));
            var (name, colour) = index < solution.Plans.Count ? (Solution.PlanId(index), PlanColour) : ("today", TodayColour);
            var marked = index == solution.Recommended || index == solution.Plans.Count;
            svg.Append($"<circle cx=\"{left}\" cy=\"{top}\" r=\"{(marked ? 7 : 3.5)}\" fill=\"{colour}\"><title>{name}</title></circle>");
            if (marked) svg.Append($"<text x=\"{left + 9}\" y=\"{top - 7}\" fill=\"{colour}\" font-weight=\"600\">{name}</text>");
        }
        return svg.Append("</svg>").ToString();
    }

    /// <summary>A linear scale between round numbers.</summary>
    private sealed class Axis
    {
        private readonly double from, to;

        public Axis(double[] values, double from, double to)
        {
            (this.from, this.to) = (from, to);
            var rough = (values.Max() > values.Min() ? values.Max() - values.Min() : Math.Max(1, Math.Abs(values[0]) / 10)) / 6;
            var power = Math.Pow(10, Math.Floor(Math.Log10(rough)));
            var step = power * (rough <= power ? 1 : rough <= 2 * power ? 2 : rough <= 5 * power ? 5 : 10);
            var first = Math.Floor(values.Min() / step);
            Ticks = [.. Enumerable.Range(0, Math.Max(1, (int)(Math.Ceiling(values.Max() / step) - first)) + 1).Select(k => (first + k) * step)];
        }

        public double[] Ticks { get; }

        public double Place(double value) => Math.Round(from + (to - from) * (value - Ticks[0]) / (Ticks[^1] - Ticks[0]), 1);
    }
}
