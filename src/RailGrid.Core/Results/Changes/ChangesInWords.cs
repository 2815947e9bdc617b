namespace RailGrid.Core;

/// <summary>Says <see cref="ServiceChanges"/> to a planner.</summary>
internal sealed class ChangesInWords(ServiceChanges changes)
{
    private readonly Network network = changes.Network;

    public IEnumerable<string> Sentences()
    {
        if (changes.IsWholeDay)
        {
            yield return Losses(
                changes.LaterFirstTrains,
                "First trains: no section opens later than today.",
                $"First trains: {{0}} of {changes.Sections:N0} sections open later than today"
            );
            yield return Losses(
                changes.EarlierLastJourneys,
                "Last journeys: none leaves earlier than today.",
                $"Last journeys: {{0}} of {changes.Pairs:N0} pairs of stations lose today's last journey"
            );
        }
        if (changes.Withdrawn.Any())
            yield return $"Lines withdrawn: {Names.Some(changes.Withdrawn)}.";
        yield return Gaps();
        if (changes.Nights.Length > 0)
            yield return Nights();
    }

    /// <summary>One sentence, for a day among several.</summary>
    public string Brief()
    {
        static string By(SpanLoss[] losses) =>
            losses is [var worst, ..]
                ? worst.Seconds is { } seconds
                    ? $" (by up to {Minutes(seconds)})"
                    : " (some have none)"
                : "";
        var withdrawn = changes.Withdrawn.Any() ? $"; withdrawn: {Names.Some(changes.Withdrawn)}" : "";
        return $"{changes.LaterFirstTrains.Length:N0} sections open later{By(changes.LaterFirstTrains)}, "
            + $"and {changes.EarlierLastJourneys.Length:N0} last journeys leave "
            + $"earlier{By(changes.EarlierLastJourneys)}{withdrawn}.";
    }

    private static string Minutes(int seconds) => seconds < Clock.Minute ? $"{seconds} s" : $"{seconds / 60.0:0.#} min";

    /// <param name="some">The start of the sentence, with a place for their number.</param>
    private string Losses(SpanLoss[] losses, string none, string some)
    {
        if (losses.Length == 0)
            return none;
        var sentence = string.Format(some, $"{losses.Length:N0}");
        if (losses.Any(loss => loss.Planned is not null))
        {
            var worst = Array.Find(losses, loss => loss.Planned is not null);
            var times = $"{Clock.Short(worst.Planned ?? 0)} for {Clock.Short(worst.Today)}";
            sentence += $", by up to {Minutes(worst.Seconds ?? 0)} ({network.Describe(worst.Between)}, {times})";
        }
        var gone = losses.Count(loss => loss.Planned is null);
        return gone == 0
            ? $"{sentence}."
            : $"{sentence}; {gone:N0} have none at all, such as {network.Describe(losses[0].Between)}.";
    }

    private string Gaps()
    {
        static int Longest(IEnumerable<LineFigures> ways) => ways.Max(way => way.LongestGap?.Seconds ?? 0);
        var lines =
            from ways in changes.Lines.GroupBy(line => line.Pattern.Line)
            where ways.Any(way => way.Planned.Trips > 0)
            let today = Longest(ways.Select(way => way.Today))
            let planned = Longest(ways.Select(way => way.Planned))
            where today > 0 && planned > today
            orderby planned - today descending
            select $"{ways.Key} {Minutes(planned)} (today {Minutes(today)})";
        return lines.Any()
            ? $"Longest gaps that grow: {Names.Some(lines)}."
            : "Longest gaps: none is longer than today.";
    }

    private string Nights()
    {
        var used = changes
            .Nights.Where(night => night.Today + night.Planned > 0)
            .OrderByDescending(night => night.Planned);
        var places = used.Select(night => $"{network.Stations[night.Station].Name} {night.Planned} ({night.Today})");
        var sentence = $"Trainsets overnight, with today's in brackets: {Names.Some(places, most: 12)}.";
        var displaced = changes.Nights.Sum(night => Math.Max(0, night.PlannedAtEnd - night.Planned));
        return displaced == 0
            ? sentence
            : $"{sentence} {displaced} end the day at another place, and bringing them back is not priced: "
                + "give the stabling places for that.";
    }
}
