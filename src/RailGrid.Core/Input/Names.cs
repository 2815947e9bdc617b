using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;

namespace RailGrid.Core;

/// <summary>Compares names that two systems spell differently.</summary>
internal static partial class Names
{
    // Unicode normalisation needs ICU, which an invariant process does not load.
    private const string Accented = "àáâãäåāăąçćčďđèéêëēėęěğìíîïīįıİłľñńňòóôõöøōőřśşšșţťțùúûüūůűųýÿźżž";
    private const string Unadorned = "aaaaaaaaacccddeeeeeeeegiiiiiiiillnnnoooooooorsssstttuuuuuuuuyyzzz";

    /// <summary>The words of a name in lower case, without accents or punctuation.</summary>
    public static string[] Words(ReadOnlySpan<char> name)
    {
        var plain = new StringBuilder(name.Length);
        foreach (var written in name)
        {
            var letter = Folded(written);
            var isLooseAccent = letter is >= '\u0300' and <= '\u036F';
            var isApostrophe = letter is '\'' or '\u2019';
            if (isLooseAccent || isApostrophe)
                continue;
            var accented = Accented.IndexOf(letter);
            if (accented >= 0)
                plain.Append(Unadorned[accented]);
            else
                plain.Append(IsPartOfWord(letter) ? letter : ' ');
        }
        return plain.ToString().Split(' ', StringSplitOptions.RemoveEmptyEntries);
    }

    /// <summary>In lower case, and narrow if an East Asian keyboard typed it wide.</summary>
    public static char Folded(char letter) =>
        char.ToLowerInvariant(letter is >= '\uFF01' and <= '\uFF5E' ? (char)(letter - '\uFF01' + '!') : letter);

    /// <summary>
    /// Equal for <c>St. Émile</c> and <c>ST EMILE</c>, and for <c>007</c> and the <c>7</c> that a spreadsheet makes of
    /// it.
    /// </summary>
    public static string Key(ReadOnlySpan<char> name)
    {
        var key = string.Concat(Words(name));
        var isNumber = key.Length > 1 && key.All(char.IsAsciiDigit);
        // The last digit stays, so that 000 is 0.
        return isNumber ? key[..^1].TrimStart('0') + key[^1] : key;
    }

    /// <summary>
    /// Words as one, so that <c>KVT 7</c> is <c>KVT7</c>. Two numbers stay apart: 1-2 is not 12.
    /// </summary>
    public static string Joined(IEnumerable<string> words) =>
        words.Aggregate("", (key, word) =>
            key is [.., >= '0' and <= '9'] && char.IsAsciiDigit(word[0]) ? $"{key}_{word}" : key + word
        );

    /// <summary>
    /// A stop's name without what tells its platform from the others: <c>Central - Platform 2</c>, <c>Central_1</c>,
    /// <c>Central (northbound)</c>.
    /// </summary>
    public static string WithoutPlatform(string name) =>
        Platform().Replace(name, "") is { Length: > 0 } rest ? rest : name;

    /// <summary>The first few of a list, for a message.</summary>
    public static string Some(IEnumerable<string> names, int most = 8)
    {
        var all = names.ToList();
        var listed = string.Join(", ", all.Take(most));
        return all.Count > most ? $"{listed} and {all.Count - most:N0} more" : listed;
    }

    /// <summary>Many scripts write vowels as marks on a letter.</summary>
    private static bool IsPartOfWord(char letter) =>
        char.IsLetterOrDigit(letter)
        || char.IsSurrogate(letter)
        || char.GetUnicodeCategory(letter) is UnicodeCategory.NonSpacingMark or UnicodeCategory.SpacingCombiningMark;

    [GeneratedRegex(
        @"(_\d+)+$|[\s,(-]+((platform|track|gleis|quai|voie|and[eé]n|v[ií]a|binario|spoor)\s*(\d+[a-z]?|\b[a-z])"
            + @"|(north|south|east|west|in|out)bound( platform)?|[nsew]b)\)?$",
        RegexOptions.IgnoreCase | RegexOptions.NonBacktracking
    )]
    private static partial Regex Platform();
}
