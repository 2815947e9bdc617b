using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>What a plan changes against today, in words and as data.</summary>
internal sealed record Description(string[] Sentences, JsonObject Data)
{
    public static Description Of(ServiceChanges changes) =>
        new([.. new ChangesInWords(changes).Sentences()], new ChangesAsData(changes).ToJson());

    public Description And(string sentence)
    {
        var data = Data.DeepClone().AsObject();
        data["summary"]?.AsArray().Add((JsonNode)sentence);
        return new([.. Sentences, sentence], data);
    }
}
