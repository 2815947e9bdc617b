using System.Text.Json.Nodes;

namespace RailGrid.Core;

/// <summary>Something that is said of a plan, in words and as data.</summary>
internal sealed record Description(string[] Sentences, JsonObject Data)
{
    public static Description Of(ServiceChanges changes) =>
        new([.. new ChangesInWords(changes).Sentences()], new ChangesAsData(changes).ToJson());

    public JsonObject ToJson()
    {
        var json = Data.DeepClone().AsObject();
        json["summary"] = Sentences.ToJson();
        return json;
    }

    public Description And(string sentence)
    {
        var data = Data.DeepClone().AsObject();
        data["summary"]?.AsArray().Add((JsonNode)sentence);
        return new([.. Sentences, sentence], data);
    }
}
