using RailGrid.Core;

namespace RailGrid.Planners.Day;

/// <summary>A train with times of its own, which a plan has just as it is or not at all.</summary>
/// <param name="id">Its place in <see cref="GivenTrains.All"/>, by which genes name it.</param>
/// <param name="times">By <see cref="Moment"/>.</param>
internal sealed class GivenTrain(int id, Trip trip, Course course, int[] times)
{
    public int Id => id;

    public Trip Trip => trip;

    public Course Course => course;

    public int[] Times => times;

    public int Departure => times[1];

    /// <summary>Every plan has it, and no genes hold it.</summary>
    public required bool IsFixed { get; init; }

    /// <summary>Its conflicts with others like it are today's own.</summary>
    public required bool Inherits { get; init; }

    /// <summary>How many of its trips the baseline has.</summary>
    public required int Unchanged { get; init; }

    /// <summary>By call: the seconds by which it takes longer than its course to get there and leave.</summary>
    public int[] Slowness { get; } = SlownessOf(course, times);

    private static int[] SlownessOf(Course course, int[] times)
    {
        var slowness = new int[course.Stations.Length];
        for (var call = 1; call < course.Sections; call++)
        {
            var left = times[Moment.Departure(call - 1).Index];
            var pace = course.Times[call - 1].At(left);
            slowness[call] = times[Moment.Departure(call).Index] - left - pace.Run - pace.Dwell;
        }

        return slowness;
    }
}
