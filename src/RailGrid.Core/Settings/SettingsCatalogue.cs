namespace RailGrid.Core;

/// <summary>Every key that a scenario may set, beside those that say how its files are saved.</summary>
internal static class SettingsCatalogue
{
    public static readonly Setting[] All =
    [
        .. ScenarioSettings.All,
        .. WhatIfSettings.All,
        .. ReliabilitySettings.All,
        .. RoutesSettings.All,
        .. SearchSettings.All,
        .. FirstTrainSettings.All,
        .. DaySettings.All,
        .. WeekSettings.All,
        .. EnergySettings.All,
        .. ClockFaceSettings.All,
        .. CrewSettings.All,
    ];
}
