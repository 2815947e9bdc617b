using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>The rest of a journey.</summary>
/// <param name="Arrival">With each change counting extra. The least is chosen.</param>
/// <param name="FirstHop">From a platform: the one that is boarded.</param>
/// <param name="Lost">Weighted seconds, counted as if the passenger had been riding since midnight.</param>
internal readonly record struct Onward(int Arrival, int FirstHop, float Lost)
{
    public static readonly Onward None = new(DepartureBoards.Never, -1, 0);

    public bool Exists => Arrival < DepartureBoards.Never;
}

/// <summary>The best way on from some place, and for each trip that it takes, the best way without that trip.</summary>
internal struct Fallbacks
{
    /// <summary>Hardly a journey takes more. The furthest of one that does is not missed.</summary>
    private const int MostTrips = 5;

    public Onward Best;
    public int Count;
    public Each<int> Trips;
    public Each<Onward> Without;

    public static Fallbacks Of(Onward best) => new() { Best = best };

    /// <summary>It is on a trip, so there is no way on from here without that.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Ride(int trip)
    {
        var place = PlaceOf(trip);
        if (place < 0)
        {
            place = Count < MostTrips ? Count : 0;
            Count = Math.Min(MostTrips, Count + 1);
        }

        Trips[place] = trip;
        Without[place] = Onward.None;
    }

    /// <summary>Takes another choice in. Of two ways that arrive together, its own is kept.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Or(in Fallbacks other)
    {
        if (!other.Best.Exists)
            return;
        if (Best.Arrival <= other.Best.Arrival)
        {
            for (var place = 0; place < Count; place++)
            {
                if (other.Avoiding(Trips[place]) is var way && way.Arrival < Without[place].Arrival)
                    Without[place] = way;
            }

            return;
        }

        var own = this;
        this = other;
        for (var place = 0; place < Count; place++)
        {
            if (own.Avoiding(Trips[place]) is var way && way.Arrival <= Without[place].Arrival)
                Without[place] = way;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly Onward Avoiding(int trip) => PlaceOf(trip) is >= 0 and var place ? Without[place] : Best;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private readonly int PlaceOf(int trip)
    {
        var place = Count - 1;
        while (place >= 0 && Trips[place] != trip)
            place--;
        return place;
    }

    [InlineArray(MostTrips)]
    internal struct Each<T>
    {
        private T first;
    }
}
