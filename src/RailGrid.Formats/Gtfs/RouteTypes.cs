using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>The values of <c>route_type</c>.</summary>
internal static class RouteTypes
{
    public const int Tram = 0;
    public const int Metro = 1;
    public const int Rail = 2;
    public const int Bus = 3;
    public const int Ferry = 4;
    public const int CableTram = 5;
    public const int Aerial = 6;
    public const int Funicular = 7;
    public const int Trolleybus = 11;
    public const int Monorail = 12;
    private const int ExtendedMonorail = 405;
    private static readonly OrderedDictionary<string, int> ByName = new(StringComparer.OrdinalIgnoreCase)
    {
        ["tram"] = Tram,
        ["metro"] = Metro,
        ["subway"] = Metro,
        ["rail"] = Rail,
        ["bus"] = Bus,
        ["ferry"] = Ferry,
        ["cable-tram"] = CableTram,
        ["aerial"] = Aerial,
        ["funicular"] = Funicular,
        ["trolleybus"] = Trolleybus,
        ["monorail"] = Monorail,
    };

    /// <summary>A number or a name, as <c>--route-type</c> takes it.</summary>
    public static int Parse(string word)
    {
        if (int.TryParse(word, out var type) || ByName.TryGetValue(word, out type))
            return type;
        throw new InputException(
            FeedOption.RouteType.Where,
            $"'{word}' is not a route type",
            $"Give a GTFS number, or one of {string.Join(", ", ByName.Keys)}"
        );
    }

    public static bool IsOnRails(int type) =>
        Basic(type) is Tram or Metro or Rail or CableTram or Funicular or Monorail;

    /// <summary>Many European feeds use the extended types, which go by hundreds.</summary>
    public static int Basic(int type) =>
        (type / 100) switch
        {
            _ when type == ExtendedMonorail => Monorail,
            1 or 3 => Rail,
            4 or 5 or 6 => Metro,
            2 or 7 => Bus,
            8 => Trolleybus,
            9 => Tram,
            10 or 12 => Ferry,
            13 => Aerial,
            14 => Funicular,
            _ => type,
        };
}
