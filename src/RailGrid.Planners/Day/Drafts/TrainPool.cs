namespace RailGrid.Planners.Day;

/// <summary>A draft's trains by number. Those that it no longer has are used again, so that moves allocate nothing.</summary>
internal sealed class TrainPool(int courses)
{
    private readonly Stack<Train>?[] spare = new Stack<Train>[courses];
    private Train[] trains = new Train[256];
    private int count;

    public Train this[int id] => trains[id];

    public Train this[Entry entry] => trains[entry.Train];

    /// <summary>With no holds, and no times yet.</summary>
    public Train Take(Course course)
    {
        if (spare[course.Id] is not { Count: > 0 } own)
            return Number(new Train(course));
        var train = own.Pop();
        Array.Clear(train.Holds);
        train.IsLastTrain = false;
        train.IsLeaving = false;
        train.IsMovable = false;
        train.Place = -1;
        return train;
    }

    public void Return(Train train)
    {
        spare[train.Course.Id] ??= new Stack<Train>();
        spare[train.Course.Id]!.Push(train);
    }

    public Train Number(Train train)
    {
        if (count == trains.Length)
            Array.Resize(ref trains, 2 * count);
        train.Id = count;
        trains[count] = train;
        count++;
        return train;
    }

    public void Clear()
    {
        Array.Clear(spare);
        count = 0;
    }
}
