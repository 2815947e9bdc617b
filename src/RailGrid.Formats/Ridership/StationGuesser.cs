using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>Finds the station that a name may mean, through misspellings, abbreviations and added words.</summary>
internal sealed class StationGuesser
{
    private const double Likely = 0.5;

    /// <summary>A station that the file names in another way is less likely to be meant again.</summary>
    private const double IfTaken = 0.8;
    private readonly Station[] stations;
    private readonly StationNames plain;
    private readonly HashSet<int> taken;
    private readonly string[][] words;
    private readonly Dictionary<string, int> stationsWith;

    public StationGuesser(Station[] stations, StationNames plain, HashSet<int> taken)
    {
        this.plain = plain;
        this.stations = stations;
        this.taken = taken;
        words = Array.ConvertAll(stations, station => plain.Words(station.Name));
        stationsWith = words.SelectMany(name => name.Distinct()).CountBy(word => word).ToDictionary();
    }

    /// <param name="several">The stations that have this very name, if any do.</param>
    public (int Station, bool IsLikely) Nearest(string name, List<int> several)
    {
        if (several.Count > 0)
            return (several[0], false);
        var written = plain.Words(name);
        var ranked = Enumerable
            .Range(0, stations.Length)
            .Select(station => (Station: station, Likeness: Likeness(written, station)))
            .OrderByDescending(candidate => candidate.Likeness)
            .Take(2)
            .ToList();

        // A number that is nearly another is no misspelling, and two equal guesses are none.
        var standsOut = ranked.Count == 1 || ranked[0].Likeness > ranked[1].Likeness;
        var isLikely = ranked[0].Likeness >= Likely && standsOut && Matrix.IsText(name);
        return (ranked[0].Station, isLikely && CanBe(written, ranked[0].Station));
    }

    /// <summary>
    /// Two names that each have a word of their own are two places, however much else they share. And a station that
    /// the file has under its own name is not also meant by a longer or a shorter one.
    /// </summary>
    private bool CanBe(string[] written, int station)
    {
        static bool IsWithin(string[] name, string[] other) =>
            name.All(word => other.Any(known => Alike(word, known) > 0));
        var own = words[station];
        var key = string.Concat(written);
        var isSameName =
            IsMisspelling(key, string.Concat(own))
            || IsMisspelling(key, Names.Key(stations[station].Id))
            || key == string.Concat(own.Select(word => word[0]))
            || (IsWithin(written, own) && IsWithin(own, written));
        return isSameName || (!taken.Contains(station) && (IsWithin(written, own) || IsWithin(own, written)));
    }

    /// <summary>People seldom get a first letter wrong, while many places share an ending.</summary>
    private static bool IsMisspelling(string one, string other, double least = 0.8) =>
        one is [var first, ..] && other.StartsWith(first) && Spelt(one, other) >= least;

    private double Likeness(string[] written, int station)
    {
        var key = string.Concat(written);
        var byLetters = Math.Max(
            Spelt(key, string.Concat(words[station])),
            Spelt(key, Names.Key(stations[station].Id))
        );
        var byInitials = key.Length > 2 && key == string.Concat(words[station].Select(word => word[0])) ? Likely : 0;
        var one = Covered(written, words[station]);
        var other = Covered(words[station], written);

        // Either name may have words that the other lacks, so the better covered one counts for more.
        var byWords = 0.6 * Math.Max(one, other) + 0.4 * Math.Min(one, other);
        return (taken.Contains(station) ? IfTaken : 1) * Math.Max(byWords, Math.Max(byLetters * byLetters, byInitials));
    }

    /// <summary>
    /// The share of a name that is found in another. A word that many stations have counts for little.
    /// </summary>
    private double Covered(string[] name, string[] other)
    {
        double Weight(string word) => Math.Sqrt(word.Length) / Math.Max(1, stationsWith.GetValueOrDefault(word));
        if (name.Length == 0 || other.Length == 0)
            return 0;
        return name.Sum(word => Weight(word) * other.Max(known => Alike(word, known))) / name.Sum(Weight);
    }

    private static double Alike(string word, string known)
    {
        if (word == known)
            return 1;
        var (shorter, longer) = word.Length < known.Length ? (word, known) : (known, word);
        if (char.IsAsciiDigit(word[0]))
            return Number(word) == Number(known) ? 1 : 0;
        if (IsAbbreviation(shorter, longer))
            return shorter.Length > 2 ? 0.8 : 0.6;
        return IsMisspelling(word, known, least: 0.7) ? Spelt(word, known) : 0;
    }

    /// <summary>As 12 is of 12th.</summary>
    private static string Number(string word) => string.Concat(word.TakeWhile(char.IsAsciiDigit));

    /// <summary>It starts the word, as Univ does, or keeps its first and last letters, as Rd and Ctr do.</summary>
    private static bool IsAbbreviation(string shorter, string longer)
    {
        if (longer.StartsWith(shorter, StringComparison.Ordinal))
            return true;
        var found = 0;
        foreach (var letter in longer)
            found += found < shorter.Length && shorter[found] == letter ? 1 : 0;
        return found == shorter.Length && shorter[0] == longer[0] && shorter[^1] == longer[^1];
    }

    private static double Spelt(string one, string other) =>
        1 - (double)Spelling.Distance(one, other) / Math.Max(1, Math.Max(one.Length, other.Length));
}
