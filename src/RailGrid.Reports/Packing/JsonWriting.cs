using System.Text.Json;
using RailGrid.Core;

namespace RailGrid.Reports;

/// <summary>
/// Writes straight to the JSON writer: the serializer's start-up would take longer than a whole report.
/// </summary>
internal static class JsonWriting
{
    public static void WriteObjects<T>(
        this Utf8JsonWriter json,
        string name,
        IEnumerable<T> items,
        Action<T> writeProperties
    )
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }
        json.WriteEndArray();
    }

    public static void WriteNumbers(this Utf8JsonWriter json, string name, ReadOnlySpan<int> numbers)
    {
        json.WriteStartArray(name);
        foreach (var number in numbers)
            json.WriteNumberValue(number);
        json.WriteEndArray();
    }

    public static void WriteCell(this Utf8JsonWriter json, string name, object? cell)
    {
        json.WritePropertyName(name);
        json.WriteCell(cell);
    }

    /// <summary>A cell of a <see cref="Sheet"/>, with the digits that its file has.</summary>
    public static void WriteCell(this Utf8JsonWriter json, object? cell)
    {
        switch (cell)
        {
            case int number:
                json.WriteNumberValue(number);
                break;
            case long number:
                json.WriteNumberValue(number);
                break;
            case double number when double.IsFinite(number):
                json.WriteNumberValue(number);
                break;
            case Figure figure when double.IsFinite(figure.Value):
                json.WriteRawValue(figure.ToString(), skipInputValidation: true);
                break;
            default:
                json.WriteStringValue(cell?.ToString());
                break;
        }
    }
}
