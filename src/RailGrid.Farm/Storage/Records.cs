using System.Text.Json;

namespace RailGrid.Farm;

/// <summary>
/// Something that the farm stores as JSON. Its property names are its format: add to them, never rename.
/// </summary>
internal interface IRecord
{
    int Format { get; }
}

internal static class Records
{
    public const int Format = 1;
    private const int ReadsAtOnce = 32;

    public static byte[] Pack<T>(this T record)
        where T : IRecord => JsonSerializer.SerializeToUtf8Bytes(record);

    public static T Unpack<T>(byte[] blob)
        where T : IRecord
    {
        if (JsonSerializer.Deserialize<T>(blob) is not { Format: <= Format } record)
            throw new InvalidDataException($"a {typeof(T).Name} was stored by a newer RailGrid");
        return record;
    }

    public static async Task<T?> Load<T>(this IBlobStore store, string key)
        where T : class, IRecord => await store.Read(key) is { } blob ? Unpack<T>(blob) : null;

    public static Task Save<T>(this IBlobStore store, string key, T record)
        where T : IRecord => store.Write(key, record.Pack());

    public static async Task<List<T>> LoadAll<T>(this IBlobStore store, string folder)
        where T : class, IRecord
    {
        var records = new List<T>();
        foreach (var keys in (await store.List(folder)).Chunk(ReadsAtOnce))
            records.AddRange((await Task.WhenAll(keys.Select(store.Load<T>))).OfType<T>());
        return records;
    }
}
