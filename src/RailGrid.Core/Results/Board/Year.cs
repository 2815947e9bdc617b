namespace RailGrid.Core;

/// <summary>On how many days of a year a day's figures count.</summary>
/// <param name="Words">Such as "52 weeks of Mon-Fri".</param>
internal sealed record Year(double Days, string Words)
{
    private const int Weeks = 52;

    public static readonly Year EveryDay = new(365, "365 days");

    /// <param name="days">Those that the figures are the mean of.</param>
    public static Year Of(Settings settings, Days days)
    {
        if (settings.Get(ScenarioSettings.DaysPerYear) is { } stated)
            return new(stated, $"{stated:0.#} days");
        var count = days.Split().Count();
        return count is 0 or 7 ? EveryDay : new(Weeks * count, $"{Weeks} weeks of {Week.NameOf(days)}");
    }
}
