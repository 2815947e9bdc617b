using System.Collections.Concurrent;
using System.IO.Compression;
using System.Text;
using RailGrid.Planners;

namespace RailGrid.Farm;

/// <summary>
/// A search's checkpoint: the result of every finished unit, under the hash of its input. Each flush adds one blob.
/// Losing any of them costs only the time to run those units again.
/// </summary>
internal sealed class Journal(IBlobStore store, string searchKey)
{
    public const string Root = "journals";
    private const int Format = 1;
    private readonly Dictionary<string, byte[]> earlier = [];
    private readonly ConcurrentQueue<(string Key, byte[] Result)> recorded = [];
    private readonly List<(string Key, byte[] Result)> unwritten = [];

    private string Folder => $"{Root}/{searchKey}";

    public async Task Load()
    {
        foreach (var key in await store.List(Folder))
        {
            if (await store.Read(key) is not { } blob)
                continue;

            // A blob that does not match its name was cut short by a power failure.
            if (key != $"{Folder}/{ContentAddressing.Hash(blob)}")
            {
                await store.SetAside(key);
                continue;
            }
            using var reader = new BinaryReader(
                new BufferedStream(new GZipStream(new MemoryStream(blob), CompressionMode.Decompress))
            );
            if (reader.ReadInt32() != Format)
                continue;
            for (var count = reader.ReadInt32(); count > 0; count--)
                earlier[reader.ReadString()] = reader.ReadBytes(reader.ReadInt32());
        }
    }

    /// <summary>The result of this unit in an earlier run, if it has one.</summary>
    public byte[]? Recall(Unit unit) =>
        earlier.Count > 0 && earlier.Remove(KeyOf(unit), out var result) ? result : null;

    public void Record(Unit unit, byte[] result) => recorded.Enqueue((KeyOf(unit), result));

    /// <summary>Returns whether there was anything new. One at a time, but units may be recorded meanwhile.</summary>
    public async Task<bool> Flush()
    {
        while (recorded.TryDequeue(out var entry))
            unwritten.Add(entry);
        if (unwritten.Count == 0)
            return false;
        using var bytes = new MemoryStream();
        using (var writer = new BinaryWriter(new BufferedStream(new GZipStream(bytes, CompressionLevel.Fastest))))
        {
            writer.Write(Format);
            writer.Write(unwritten.Count);
            foreach (var (key, result) in unwritten)
            {
                writer.Write(key);
                writer.Write(result.Length);
                writer.Write(result);
            }
        }
        var blob = bytes.ToArray();
        await store.Write($"{Folder}/{ContentAddressing.Hash(blob)}", blob);
        unwritten.Clear();
        return true;
    }

    private static string KeyOf(Unit unit) =>
        ContentAddressing.Hash([.. Encoding.UTF8.GetBytes(unit.Step.Name), 0, .. unit.Input]);
}
