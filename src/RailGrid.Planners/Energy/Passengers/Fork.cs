namespace RailGrid.Planners.Energy;

/// <summary>The platforms that passengers at one place may go to, for each destination, the quickest first.</summary>
internal sealed class Fork
{
    public Fork(int[][] to)
    {
        To = to;
        Offsets = new int[to.Length];
        for (var destination = 0; destination < to.Length; destination++)
        {
            Offsets[destination] = Decisions;
            Decisions += Math.Max(0, to[destination].Length - 1);
        }
    }

    public int[][] To { get; }

    /// <summary>Where each destination's splitting rates start among this fork's.</summary>
    public int[] Offsets { get; }

    /// <summary>How many splitting rates it takes. Each destination's last platform needs none.</summary>
    public int Decisions { get; }
}
