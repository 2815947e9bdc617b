namespace RailGrid.Core;

/// <summary>
/// Engineering works that take a platform, or one of two tracks, out of use for some hours. Today's timetable stays as
/// it is, and so shows the conflicts that a plan must remove.
/// </summary>
internal static class Works
{
    private static readonly Setting[] OfTrack = [WhatIfSettings.SingleLineFrom, WhatIfSettings.SingleLineTo];
    private static readonly Setting[] OfHours = [WhatIfSettings.WorksStart, WhatIfSettings.WorksEnd];

    public static bool AreAsked(Settings settings) =>
        TakeATrack(settings) || settings.Has(WhatIfSettings.PlatformOutAt);

    public static bool TakeATrack(Settings settings) => OfTrack.All(settings.Has);

    /// <summary>
    /// The scenario's operating rules see the works by its settings. This checks those, and says what they mean.
    /// </summary>
    public static Scenario Apply(Scenario scenario)
    {
        var settings = scenario.Settings;
        var takesTrack = WhatIf.IsAsked(settings, OfTrack);
        var takesPlatform = WhatIf.IsAsked(settings, [WhatIfSettings.PlatformOutAt], WhatIfSettings.PlatformOut);
        if (!takesTrack && !takesPlatform)
        {
            return Array.Find(OfHours, settings.Has) is not { } stray
                ? scenario
                : throw new InputException(
                    settings.Where(stray),
                    $"{stray.Named} is set, but no track or platform is out of use",
                    $"Set {WhatIfSettings.PlatformOutAt.Named}, or {OfTrack[0].Named} and {OfTrack[1].Named}"
                );
        }

        string Name(Setting<string?> station) => scenario.Network.Stations[WhatIf.StationOf(scenario, station)].Name;
        var outages = scenario.Operating.Platforms.All.Select(station => station.Outage?.Platform).OfType<string>();
        string[] losses =
        [
            .. takesTrack
                ? [$"one track between {Name(WhatIfSettings.SingleLineFrom)} and {Name(WhatIfSettings.SingleLineTo)}"]
                : Array.Empty<string>(),
            .. outages.Select(platform => $"platform {platform} at {Name(WhatIfSettings.PlatformOutAt)}"),
        ];
        var hours = HoursOf(scenario);
        var verb = losses.Length > 1 ? "are" : "is";
        return scenario with
        {
            WhatIfs =
            [
                .. scenario.WhatIfs,
                $"What if: {string.Join(" and ", losses)} {verb} out of use from {Clock.Short(hours.From)} to "
                    + $"{Clock.Short(hours.To)}. Today's timetable is priced as if it could still be run.",
            ],
        };
    }

    public static IEnumerable<SingleSection> SingleSections(Scenario scenario)
    {
        if (!TakeATrack(scenario.Settings))
            return [];
        var ends = new Section(
            WhatIf.StationOf(scenario, WhatIfSettings.SingleLineFrom),
            WhatIf.StationOf(scenario, WhatIfSettings.SingleLineTo)
        );
        return SingleTrack.During(
            scenario.Network,
            ends,
            HoursOf(scenario),
            scenario.Settings.Where(WhatIfSettings.SingleLineTo)
        );
    }

    public static void TakePlatformOut(Scenario scenario, Platforms platforms)
    {
        var settings = scenario.Settings;
        if (!settings.Has(WhatIfSettings.PlatformOutAt))
            return;

        var at = WhatIf.StationOf(scenario, WhatIfSettings.PlatformOutAt);
        var id = scenario.Network.Stations[at].Id;
        var station = platforms.At(at)
            ?? throw new InputException(
                settings.Where(WhatIfSettings.PlatformOutAt),
                $"{Platforms.Shape.File} does not say how many platforms {id} has",
                $"Add a row for it, such as {id},2"
            );
        var platform = settings.Get(WhatIfSettings.PlatformOut) ?? station.Names[^1];
        if (!station.Names.Contains(platform))
        {
            throw new InputException(
                settings.Where(WhatIfSettings.PlatformOut),
                $"{id} has no platform '{platform}'",
                $"Give one of {Names.Some(station.Names)}"
            );
        }

        platforms.TakeOut(station, platform, HoursOf(scenario));
    }

    private static TimeRange HoursOf(Scenario scenario)
    {
        var hours = new TimeRange(
            scenario.Get(WhatIfSettings.WorksStart) ?? scenario.Start,
            scenario.Get(WhatIfSettings.WorksEnd) ?? scenario.End
        );
        if (scenario.Period.SecondsOf(hours.From, hours.To) > 0)
            return hours;
        throw new InputException(
            scenario.Settings.Where(OfHours.First(scenario.Settings.Has)),
            $"works from {Clock.Short(hours.From)} to {Clock.Short(hours.To)} have no time within the period",
            "Correct their start or their end; a time after midnight is written 24:30"
        );
    }
}
