using System.Text.Json.Nodes;

namespace RailGrid.Benchmarks;

/// <summary>
/// Adds blobs to the files of an Azurite that is stopped. It looks through all its blobs for each call, so uploading a
/// hundred thousand would take an hour.
/// </summary>
internal static class AzuriteSeed
{
    /// <param name="like">The key of a blob that it has. The new ones get its properties, and join its extent.</param>
    public static void Add(string folder, string like, IEnumerable<(string Key, byte[] Contents)> blobs)
    {
        var path = Path.Combine(folder, "__azurite_db_blob__.json");
        var database = JsonNode.Parse(File.ReadAllBytes(path))!;
        var table = database["collections"]!.AsArray().Single(one => (string?)one!["name"] == "$BLOBS_COLLECTION$")!;
        var rows = table["data"]!.AsArray();
        var model = rows.Single(row => (string?)row!["name"] == like)!;
        var lastId = (int)table["maxId"]!;
        using var extent = File.Open(
            Path.Combine(folder, "__blobstorage__", $"{model["persistency"]!["id"]}"),
            FileMode.Append
        );
        foreach (var (key, contents) in blobs)
        {
            lastId++;
            var row = model.DeepClone();
            row["$loki"] = lastId;
            row["name"] = key;
            row["properties"]!["contentLength"] = contents.Length;
            row["properties"]!.AsObject().Remove("contentMD5");
            row["persistency"]!["offset"] = extent.Position;
            row["persistency"]!["count"] = contents.Length;
            rows.Add(row);
            extent.Write(contents);
        }
        table["maxId"] = lastId;
        table["idIndex"] = null;
        foreach (var (_, index) in table["binaryIndices"]!.AsObject())
            index!["dirty"] = true;
        File.WriteAllText(path, database.ToJsonString());
    }
}
