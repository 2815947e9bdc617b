using RailGrid.Core;

namespace RailGrid.Farm;

internal static class TimeLimits
{
    private const double Longest = 1e7;

    public static TimeSpan? Of(double? seconds, string option) =>
        seconds switch
        {
            null => null,
            > 0 and <= Longest => TimeSpan.FromSeconds(seconds.Value),
            _ => throw new InputException(
                new(option),
                $"{seconds} is out of range",
                $"Give seconds above 0, up to {Longest:N0}"
            ),
        };
}
