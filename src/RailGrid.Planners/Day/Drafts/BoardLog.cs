using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace RailGrid.Planners.Day;

/// <summary>What a move has done to the boards, so that undoing it takes no search and no pricing.</summary>
internal sealed class BoardLog
{
    private readonly List<Edit> edits = [];

    private enum Kind
    {
        Inserted,
        Removed,
        Replaced,
    }

    public void Inserted(Board board, int place) => edits.Add(new Edit(board, Kind.Inserted, place, 0, default));

    public void Removed(Board board, int place, int key, Entry old) =>
        edits.Add(new Edit(board, Kind.Removed, place, key, old));

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Replaced(Board board, int place, int key, Entry old) =>
        edits.Add(new Edit(board, Kind.Replaced, place, key, old));

    public void Keep() => edits.Clear();

    public void Undo()
    {
        var made = CollectionsMarshal.AsSpan(edits);
        for (var at = made.Length - 1; at >= 0; at--)
        {
            ref readonly var edit = ref made[at];
            if (edit.Kind == Kind.Replaced)
                edit.Board.SetAt(edit.Place, edit.Key, edit.Old);
            else if (edit.Kind == Kind.Inserted)
                edit.Board.RemoveAt(edit.Place);
            else
                edit.Board.InsertAt(edit.Place, edit.Key, edit.Old);
        }
        edits.Clear();
    }

    private readonly record struct Edit(Board Board, Kind Kind, int Place, int Key, Entry Old);
}
