namespace RailGrid.Core;

/// <summary>The values that a command line or a form has for some options.</summary>
/// <param name="valuesOf">Empty for one that is not given.</param>
/// <param name="nameOf">What the sender calls it.</param>
internal sealed class GivenOptions(Func<InputOption, string[]> valuesOf, Func<InputOption, string> nameOf)
{
    public Location Where(InputOption option) => option.Where with { File = nameOf(option) };

    public GivenOptions Without(params InputOption[] hidden) =>
        new(option => hidden.Contains(option) ? [] : valuesOf(option), nameOf);

    public string[] Each(InputOption option) => valuesOf(option);

    /// <summary>Of one that may be repeated, and may also list several values with commas.</summary>
    public string[] Items(InputOption option) =>
        string.Join(',', Each(option))
            .Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries);

    public string? Text(InputOption option)
    {
        if (Each(option) is not [var text, .. var others])
            return null;
        if (others.Length > 0)
            throw new InputException(Where(option), "it is given more than once", "Give it once");
        var choices = option.Kind == OptionKind.Flag ? ["false", "true"] : option.Choices;
        if (choices?.Contains(text) == false)
        {
            throw new InputException(
                Where(option),
                $"'{text}' is not a choice",
                $"Give {string.Join(" or ", choices)}"
            );
        }
        return text;
    }

    public bool IsOn(InputOption flag) => Text(flag) == "true";

    /// <param name="parse">Gives null for a text that it cannot read.</param>
    public T? Read<T>(InputOption option, Func<string, T?> parse)
        where T : struct
    {
        if (Text(option) is not { } text)
            return null;
        return parse(text)
            ?? throw new InputException(Where(option), $"'{text}' cannot be read", $"Write it as {option.Form}");
    }

    /// <param name="unit">What the number counts, for the message.</param>
    public int? Within(InputOption option, int least, int most, string unit)
    {
        var value = Read<int>(option, text => int.TryParse(text, out var number) ? number : null);
        if (value < least || value > most)
            throw new InputException(Where(option), $"{value} is out of range", $"Give {least} to {most} {unit}");
        return value;
    }

    public DateOnly? Date(InputOption option) =>
        Text(option) is { } text ? Dates.ParseOption(text, Where(option)) : null;

    public Days? Days(InputOption option)
    {
        if (Text(option) is not { } text)
            return null;
        return Week.TryParse(text, out var days)
            ? days
            : throw new InputException(Where(option), $"'{text}' is not a list of days", "Write it as Mon-Fri");
    }
}
