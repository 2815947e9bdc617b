namespace RailGrid.Core;

/// <summary>The sections that some lines run over, as a graph.</summary>
internal sealed class TrackGraph(IEnumerable<Pattern> patterns)
{
    private readonly ILookup<int, Section> leaving = patterns.SelectMany(pattern => pattern.Sections()).Distinct().ToLookup(section => section.From);

    public IEnumerable<Section> Sections => leaving.SelectMany(sections => sections);

    /// <summary>The stations one can travel to, the start among them.</summary>
    public HashSet<int> Reach(int start, Section? closed = null)
    {
        var (reached, open) = (new HashSet<int> { start }, new Stack<int>([start]));
        while (open.TryPop(out var station))
        {
            foreach (var section in leaving[station])
            {
                if (section != closed && reached.Add(section.To)) open.Push(section.To);
            }
        }
        return reached;
    }
}
