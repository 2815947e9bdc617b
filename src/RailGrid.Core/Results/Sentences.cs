using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>Lists of sentences, as <c>result.json</c> holds them.</summary>
internal static class Sentences
{
    public static JsonArray ToJson(this IEnumerable<string> sentences) =>
        [.. sentences.Select(sentence => JsonValue.Create(sentence))];

    /// <summary>None where the list is missing, as in the results of earlier releases.</summary>
    public static IEnumerable<string> In(JsonNode? list) => list?.AsArray().Select(sentence => $"{sentence}") ?? [];
}
