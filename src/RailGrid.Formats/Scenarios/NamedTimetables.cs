using System.Security.Cryptography;
using System.Text;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// The timetables that settings name by a path. A farm is sent a copy of each inside the scenario, so that it never
/// looks at a path of the sender's.
/// </summary>
internal static class NamedTimetables
{
    public static IEnumerable<(string Name, Location Where)> In(IEnumerable<Settings> variants)
    {
        var named =
            from settings in variants
            from setting in DaySettings.OfTimetables.Append(CrewSettings.Plan)
            let name = settings.Get(setting)
            where name is not null
            select (Name: name, settings.Where(setting));
        return named.DistinctBy(own => own.Name);
    }

    /// <summary>
    /// What to hand to <see cref="TimetableSource"/>. A path is from the scenario's folder, or else from here.
    /// </summary>
    public static string Locate(string name, Location where, string folder, bool uploaded)
    {
        if (name.Equals(TimetableSource.Today, StringComparison.OrdinalIgnoreCase))
            return name;
        var isInside = !Path.IsPathRooted(name) && !name.Split('/', '\\').Contains("..");
        string?[] places = uploaded
            ? [Path.Combine(folder, FolderOf(name)), isInside ? Path.Combine(folder, name) : null]
            : [Path.Combine(folder, name), name];
        return Array.Find(places, Path.Exists)
            ?? throw new InputException(
                where,
                $"there is no timetable '{name}'",
                uploaded
                    ? "Name a file of the scenario"
                    : "Give a timetable's file, the folder of a plan or of a result, or today"
            );
    }

    /// <summary>The copy, by its paths inside the scenario.</summary>
    public static IEnumerable<(string Path, byte[] Contents)> Files(string name, GivenTimetable given, Network network)
    {
        var duties = given.Duties?.Select((runs, index) => new NumberedDuty(index + 1, runs)).ToList();
        Sheet[] ofDuties = duties is null
            ? []
            : [DutySheets.Trips(duties, isDated: true), DutySheets.EmptyRuns(network, duties, isDated: true)];
        return ofDuties
            .Prepend(TimetableSheet.Of(given.Trips, network))
            .Select(sheet => ($"{FolderOf(name)}/{sheet.File}", CsvWriter.ToBytes(sheet)));
    }

    public static string FolderOf(string name) =>
        $"named/{Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(name)))[..16]}";
}
