using System.Text.Json;
using System.Text.Json.Serialization;

namespace RailGrid.Planners;

/// <summary>Units' inputs and results as JSON, which carries doubles exactly.</summary>
internal static class Wire
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
        Converters = { new PopulationConverter() },
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Options)!;
}
