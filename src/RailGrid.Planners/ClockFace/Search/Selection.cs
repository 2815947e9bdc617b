using System.Runtime.InteropServices;

namespace RailGrid.Planners.ClockFace;

/// <summary>The groups that a move shifts, in stages. Those of one stage all shift alike.</summary>
internal sealed class Selection
{
    public const int Outside = -1;

    private readonly List<int> members = [];
    private readonly List<int> starts = [];
    private readonly int[] stageOf;

    public Selection(int groups)
    {
        stageOf = new int[groups];
        Array.Fill(stageOf, Outside);
    }

    public int Stages => starts.Count;

    public ReadOnlySpan<int> Members => CollectionsMarshal.AsSpan(members);

    public int StageOf(int group) => stageOf[group];

    public ReadOnlySpan<int> InStage(int stage) =>
        Members[starts[stage]..(stage + 1 < Stages ? starts[stage + 1] : members.Count)];

    public void BeginStage() => starts.Add(members.Count);

    public void Add(int group)
    {
        members.Add(group);
        stageOf[group] = Stages - 1;
    }

    public void Clear()
    {
        foreach (var group in members)
            stageOf[group] = Outside;
        members.Clear();
        starts.Clear();
    }
}
