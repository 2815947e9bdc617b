namespace RailGrid.Core;

/// <summary>One run of a train.</summary>
internal sealed record Trip(string Name, string Line, int Direction, Call[] Calls, Days Days = Days.All)
{
    /// <summary>As <see cref="Pattern.Tracks"/>. Where it is null, the trip takes the tracks of its line.</summary>
    public string[]? Tracks { get; init; }

    /// <summary>It carries nobody. Its <see cref="Line"/> is then any line of its fleet.</summary>
    public bool IsEmptyRun { get; init; }

    public Trip Shifted(int seconds) => this with { Calls = Array.ConvertAll(Calls, call => call.Shifted(seconds)) };

    /// <summary>Its first stop, where it takes its trainset.</summary>
    public Call Origin => Array.Find(Calls, call => call.Stops);

    public Call Destination => Array.FindLast(Calls, call => call.Stops);

    /// <summary>The calls at which passengers can get on and off.</summary>
    public Call[] Stops() =>
        Array.TrueForAll(Calls, call => call.Stops) ? Calls : Array.FindAll(Calls, call => call.Stops);
}
