using RailGrid.Core;

namespace RailGrid.Planners.Weekly;

/// <summary>What a week's timetable gives up of its line plan, counted from its trips alone.</summary>
internal sealed class Concessions
{
    public Concessions(LinePlan plan, IReadOnlyList<Trip> timetable)
    {
        var names = timetable.Select(trip => trip.Name).ToHashSet();
        var cancelled = plan.Trains.Where(train => !train.Trips.Any(names.Contains));
        PlannedTrainDays = plan.TrainDays;
        CancelledTrainDays = cancelled.Sum(train => train.TrainDays);

        foreach (var trip in PlannedTrip.Among(timetable, plan))
        {
            var days = trip.Train.Days.Split().Count();
            if (trip.PeriodsShifted(plan.Periods) > 0)
                ShiftedTrainDays += days;
            foreach (var call in trip.OnwardCalls)
                ExtraDwellMinutes += days * (trip.DwellAt(call) - trip.Train.Way[call].MinDwell) / 60.0;
        }
    }

    public int PlannedTrainDays { get; }

    public int CancelledTrainDays { get; }

    public int ShiftedTrainDays { get; }

    /// <summary>Over the least dwells, in a week.</summary>
    public double ExtraDwellMinutes { get; }
}
