using System.Runtime.CompilerServices;

namespace RailGrid.Core;

/// <summary>
/// Words for the user, in which each option and setting that they name is kept as data. Its text is the command line's
/// wording. A form words the same parts by its own labels.
/// </summary>
[InterpolatedStringHandler]
internal sealed class Phrase : IEquatable<Phrase>
{
    private readonly List<PhrasePart> parts;

    public Phrase(int literalLength, int formattedCount) => parts = new(literalLength > 0 ? formattedCount + 1 : 1);

    public IReadOnlyList<PhrasePart> Parts => parts;

    public static implicit operator Phrase(string text) => $"{text}";

    public static Phrase Join(string separator, IEnumerable<Phrase> phrases) =>
        phrases.DefaultIfEmpty("").Aggregate((first, second) => $"{first}{separator}{second}");

    public void AppendLiteral(string text)
    {
        if (parts is [.., { Label: null } last])
            parts[^1] = new PhrasePart(last.Text + text);
        else if (text != "")
            parts.Add(new PhrasePart(text));
    }

    public void AppendFormatted<T>(T value, string? format = null) =>
        AppendLiteral(value is IFormattable number ? number.ToString(format, null) : $"{value}");

    public void AppendFormatted(ReadOnlySpan<char> text) => AppendLiteral(text.ToString());

    public void AppendFormatted(string? text) => AppendLiteral(text ?? "");

    public void AppendFormatted(Mention mention) => parts.Add(mention.Part);

    public void AppendFormatted(Phrase phrase)
    {
        foreach (var part in phrase.parts)
        {
            if (part.Label is null)
                AppendLiteral(part.Text);
            else
                parts.Add(part);
        }
    }

    public Phrase Replace(string old, string replacement)
    {
        string? Swapped(string? text) => text?.Replace(old, replacement, StringComparison.Ordinal);
        Phrase swapped = "";
        swapped.parts.AddRange(
            parts.Select(part => part with { Text = Swapped(part.Text)!, Value = Swapped(part.Value) })
        );
        return swapped;
    }

    public bool Equals(Phrase? other) => other is not null && parts.SequenceEqual(other.parts);

    public override bool Equals(object? obj) => Equals(obj as Phrase);

    public override int GetHashCode() => ToString().GetHashCode();

    public override string ToString() => string.Concat(parts.Select(part => part.Text));
}

/// <summary>Plain words, or with a <paramref name="Label"/> the name of something that the user can give.</summary>
/// <param name="Text">As the command line has it.</param>
/// <param name="Option">The name of its field in a form.</param>
/// <param name="Setting">Its key.</param>
/// <param name="Value">That is proposed for it.</param>
internal sealed record PhrasePart(
    string Text,
    string? Label = null,
    string? Option = null,
    string? Setting = null,
    string? Value = null
);

/// <summary>
/// An option or a setting on its way into a <see cref="Phrase"/>. As a ref struct it does not compile inside a plain
/// string, where it would be lost to the forms.
/// </summary>
internal readonly ref struct Mention(PhrasePart part)
{
    public PhrasePart Part { get; } = part;
}
