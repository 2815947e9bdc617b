using System.Security.Cryptography;
using System.Text;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What <c>feed_info.txt</c> says of a feed that a plan has gone into.</summary>
internal sealed class FeedVersion(FeedFiles feed)
{
    private const string Version = "feed_version";
    private const string Mark = "plan-";
    private const int HashDigits = 8;
    private readonly EditedTable table = new(feed, "feed_info.txt");

    /// <summary>The same plan on the same dates has the same version, and any other has another.</summary>
    /// <param name="edited">The tables that the plan has changed.</param>
    public Sheet? ToSheet(IEnumerable<Sheet> edited)
    {
        if (table.All().FirstOrDefault() is not { } info)
            return null;
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        foreach (var row in edited.SelectMany(sheet => sheet.Rows))
            hash.AppendData(Encoding.UTF8.GetBytes($"{string.Join(',', row)}\n"));
        var own = Mark + Convert.ToHexStringLower(hash.GetHashAndReset())[..HashDigits];
        table.Added.Add(
            new FeedRow(info) { [Version] = info.Cell(Version) is [_, ..] earlier ? $"{earlier}+{own}" : own }
        );
        return table.ToSheet([], _ => false);
    }

    /// <summary>
    /// Its dates promise a complete timetable. They are not stretched, since other routes and days have none beyond
    /// them.
    /// </summary>
    public IEnumerable<string> Warnings(DateRange planned)
    {
        var info = table.All().FirstOrDefault() ?? [];
        DateOnly? Stated(string column) => Dates.Readings(info.Cell(column)).DayFirst;
        const string Fix = "Change it once the feed's other routes, days and fares hold then too.";
        if (Stated("feed_start_date") is { } first && planned.First < first)
        {
            yield return $"The plan runs from {Dates.Format(planned.First)}, but feed_start_date in feed_info.txt "
                + $"is {Dates.Format(first)}. {Fix}";
        }

        if (Stated("feed_end_date") is { } last && planned.Last > last)
        {
            yield return $"The plan runs until {Dates.Format(planned.Last)}, but feed_end_date in feed_info.txt "
                + $"is {Dates.Format(last)}. {Fix}";
        }
    }
}
