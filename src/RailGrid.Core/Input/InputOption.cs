namespace RailGrid.Core;

internal enum OptionKind
{
    Text,
    Flag,
    Whole,
    Date,
    File,
}

/// <summary>
/// Something that the user says of an import or an export. The command line's option, the console's field and the
/// manual's row are all made from it.
/// </summary>
/// <param name="Name">As on the command line, without the dashes.</param>
/// <param name="Form">How a value is written.</param>
internal sealed record InputOption(string Name, string Label, string Meaning, string? Form = null)
{
    public OptionKind Kind { get; init; }

    public bool IsRepeatable { get; init; }

    public string[]? Choices { get; init; }

    /// <summary>What holds without it.</summary>
    public string? Unset { get; init; }

    /// <summary>Its name in a form, and in the HTTP API.</summary>
    public string Field => Name.Replace('-', '_');

    public string Flag => $"--{Name}";

    public Location Where => new(Flag) { Label = Label, Option = Field };

    public Location At(string value) => Where with { File = $"{Flag} {value}" };

    public Mention Named => new(new(Flag, Label, Option: Field));

    /// <param name="value">With any quotes that a shell needs.</param>
    public Mention Given(string value) =>
        new(new($"{Flag} {value}", Label, Option: Field, Value: Kind == OptionKind.File ? null : value.Trim('"')));
}
