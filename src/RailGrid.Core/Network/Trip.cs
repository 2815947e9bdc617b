namespace RailGrid.Core;

/// <summary>One run of a train.</summary>
internal sealed record Trip(string Name, string Line, int Direction, Call[] Calls, Days Days = Days.All)
{
    /// <summary>As <see cref="Pattern.Tracks"/>. Where it is null, the trip takes the tracks of its line.</summary>
    public string[]? Tracks { get; init; }

    /// <summary>It carries nobody. Its <see cref="Line"/> is then any line of its fleet.</summary>
    public bool IsEmptyRun { get; init; }

    /// <summary>Of a through train: the trips that it is made of. Null for any other.</summary>
    public Trip[]? Legs { get; private init; }

    /// <summary>Trips that one train runs without a break, under the name and line of the first.</summary>
    public static Trip Through(Trip[] legs)
    {
        if (legs.Length == 1)
            return legs[0];

        List<Call> calls = [.. legs[0].Calls];
        foreach (var leg in legs[1..])
        {
            var seam = calls.FindLastIndex(call => call.Stops);
            calls[seam] = calls[seam] with { Departure = leg.Origin.Departure };
            calls.RemoveRange(seam + 1, calls.Count - seam - 1);
            calls.AddRange(leg.Calls.SkipWhile(call => !call.Stops).Skip(1));
        }
        return legs[0] with { Calls = [.. calls], Tracks = null, Legs = legs };
    }

    public Trip[] EachLeg() => Legs ?? [this];

    public Trip Shifted(int seconds) => this with { Calls = Array.ConvertAll(Calls, call => call.Shifted(seconds)) };

    /// <summary>Its first stop, where it takes its trainset.</summary>
    public Call Origin => Array.Find(Calls, call => call.Stops);

    public Call Destination => Array.FindLast(Calls, call => call.Stops);

    /// <summary>The calls at which passengers can get on and off.</summary>
    public Call[] Stops() =>
        Array.TrueForAll(Calls, call => call.Stops) ? Calls : Array.FindAll(Calls, call => call.Stops);
}
