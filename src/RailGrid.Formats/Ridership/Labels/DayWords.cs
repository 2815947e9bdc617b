using System.Text.RegularExpressions;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>What operators call kinds of day.</summary>
internal static partial class DayWords
{
    private const Days Weekend = Days.Sat | Days.Sun;

    private static readonly Dictionary<string, Days> Known = new Dictionary<Days, string>
    {
        [Days.Mon] = "mon monday mondays montag lundi lunes lunedi maandag 周一 星期一 月曜 月曜日 월요일",
        [Days.Tue] = "tue tues tuesday tuesdays dienstag mardi martes martedi dinsdag 周二 星期二 火曜 火曜日 화요일",
        [Days.Wed] =
            "wed wednesday wednesdays mittwoch mercredi miercoles mercoledi woensdag 周三 星期三 水曜 水曜日 수요일",
        [Days.Thu] =
            "thu thur thurs thursday thursdays donnerstag jeudi jueves giovedi donderdag 周四 星期四 木曜 木曜日 목요일",
        [Days.Fri] = "fri friday fridays freitag vendredi viernes venerdi vrijdag 周五 星期五 金曜 金曜日 금요일",
        [Days.Sat] =
            "sat saturday saturdays samstag samedi sabado sabados sabato zaterdag 周六 星期六 土曜 土曜日 토요일",
        [Days.Sun] =
            "sun sunday sundays sonntag dimanche domingo domingos domenica zondag 周日 星期日 日曜 日曜日 일요일",
        [Weekend] = "weekend weekends wkend wochenende 周末 週末 土休日 주말",
        [Days.All & ~Weekend] =
            "weekday weekdays wkday workday workdays workingday werktag werktags wochentag laborable laborables "
            + "laboral ouvre werkdag 工作日 平日 평일",
    }
        .SelectMany(days => days.Value.Split(' '), (days, word) => (word, days.Key))
        .ToDictionary();

    private static readonly string[] Holidays =
        "holiday holidays ph feiertag feiertage ferie feries festivo festivos 节假日 祝日 공휴일".Split(' ');
    private static readonly string[] Fillers = "average avg typical and or und et y public bank service".Split(' ');
    private static readonly string[] Negations = "non not except excl excluding without ohne sauf".Split(' ');

    public static bool IsDay(string word) => Known.ContainsKey(word);

    /// <summary>Whether a label speaks of a kind of day at all, be it one that no week has.</summary>
    public static bool AreIn(string label) => Names.Words(label).Any(word => IsDay(word) || Holidays.Contains(word));

    /// <summary>
    /// The days of a label that names nothing else. Holidays fall on no day of the week, so <c>Sunday/Holiday</c> is
    /// Sunday, and <c>Holiday</c> is null.
    /// </summary>
    public static Days? Of(string label)
    {
        if (Known.TryGetValue(Names.Key(label), out var days))
            return days;
        var words = Names.Words(Range().Replace(label, " "));
        var isOnlyDays = words.All(word => IsDay(word) || Holidays.Contains(word) || Fillers.Contains(word));
        return isOnlyDays ? Within(label) : null;
    }

    /// <summary>The days that a longer label names, as <c>Avg Weekday OD</c> and <c>counts_mon-thu</c> do.</summary>
    public static Days? Within(string label)
    {
        if (Names.Words(label).Intersect(Negations).Any())
            return null;
        var days = Days.None;
        var before = Days.None;
        foreach (var piece in Range().Split(label).Select(piece => Names.Words(piece)))
        {
            var named = Array.ConvertAll(piece, word => Known.GetValueOrDefault(word));
            if (Week.TryParse($"{before}-{named.FirstOrDefault()}", out var between))
                days |= between;
            days |= named.Combined();
            before = named.LastOrDefault();
        }
        return days == Days.None ? null : days;
    }

    /// <summary>
    /// The days that a table's titles agree on. Null if they name none, or differ. A date such as "Printed on Monday 4
    /// August" names none.
    /// </summary>
    public static Days? OfTitles(IEnumerable<string> titles)
    {
        static bool IsDate(string title) =>
            Names.Words(title).Any(word => word.TakeWhile(char.IsAsciiDigit).Count() is 1 or 2)
            && !Names.Words(title).Intersect(["average", "avg", "typical", "weekday", "weekdays", "weekend"]).Any();
        var named = titles.Where(title => !IsDate(title)).Select(Within).OfType<Days>();
        return named.Distinct().ToList() is [var agreed] ? agreed : null;
    }

    [GeneratedRegex(@"[-–_]|\b(?:to|through|thru|bis)\b", RegexOptions.IgnoreCase)]
    private static partial Regex Range();
}
