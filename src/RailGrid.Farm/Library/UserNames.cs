using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>
/// Names that users give to jobs, demand and schedules. They are only ever text: what is stored goes by a name's hash.
/// </summary>
internal static class UserNames
{
    private const int Longest = 100;

    public static string Key(string folder, string name) => $"{folder}/{ContentAddressing.ShortHash(name)}";

    /// <param name="inRoute">The name must fit in one segment of a route.</param>
    public static void Require(string name, string what, bool inRoute = true)
    {
        bool IsBarred(char letter) => char.IsControl(letter) || (inRoute && letter is '/' or '\\');
        if (name.Length <= Longest && name.Trim(' ', '.') != "" && !name.Any(IsBarred))
            return;
        throw new InputException(
            new(what),
            $"'{name}' cannot be a name",
            $"Give 1 to {Longest} characters{(inRoute ? ", without slashes" : "")}"
        );
    }
}
