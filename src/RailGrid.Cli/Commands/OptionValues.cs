using System.CommandLine;
using RailGrid.Core;

namespace RailGrid.Cli;

/// <summary>Reads options whose values need more checking than their type gives.</summary>
internal static class OptionValues
{
    /// <summary>
    /// A blank path would mean the current folder, which is seldom what a script's empty variable meant.
    /// </summary>
    public static string GetPath(this ParseResult parsed, Option<string> option)
    {
        var path = parsed.GetRequiredValue(option);
        if (string.IsNullOrWhiteSpace(path))
            throw new InputException(new(option.Name), "the path is blank", "Name one");
        return path;
    }

    /// <summary>Null if the option is not given.</summary>
    /// <param name="unit">What the number counts, for the message.</param>
    public static int? GetWithin(this ParseResult parsed, Option<int?> option, int least, int most, string unit = "")
    {
        var value = parsed.GetValue(option);
        if (value < least || value > most)
        {
            throw new InputException(
                new(option.Name),
                $"{value} is out of range",
                $"Give {least} to {most} {unit}".TrimEnd()
            );
        }
        return value;
    }
}
