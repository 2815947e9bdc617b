using System.Runtime.CompilerServices;
using System.Text.Json;

namespace RailGrid.Farm;

/// <summary>
/// Something that the farm stores as JSON. Its property names are its format: add to them, never rename.
/// </summary>
internal interface IRecord
{
    int Format { get; }
}

/// <summary>Another writer has changed a record since it was read, so what was known of it is out of date.</summary>
internal sealed class OvertakenException(string key) : Exception($"{key} has been changed by another worker");

/// <summary>Records are read with their version, and are only ever changed or deleted on condition of it.</summary>
internal static class Records
{
    public const int Format = 2;
    private const int ReadsAtOnce = 32;
    private static readonly JsonSerializerOptions Strict = new()
    {
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    public static byte[] Pack<T>(this T record)
        where T : IRecord => JsonSerializer.SerializeToUtf8Bytes(record);

    public static T Unpack<T>(byte[] blob)
        where T : IRecord
    {
        var record = JsonSerializer.Deserialize<T>(blob, Strict) ?? throw new JsonException("the record is null");
        if (record.Format > Format)
            throw new InvalidDataException($"a {typeof(T).Name} was stored by a newer RailGrid");
        return record;
    }

    /// <summary>Null if it is damaged.</summary>
    public static T? TryUnpack<T>(byte[] blob)
        where T : class, IRecord
    {
        try
        {
            return Unpack<T>(blob);
        }
        catch (JsonException)
        {
            return null;
        }
    }

    /// <summary>Null if there is none. One that is damaged is set aside, and is then none.</summary>
    public static async Task<Versioned<T>?> LoadVersioned<T>(this IBlobStore store, string key)
        where T : class, IRecord
    {
        if (await store.ReadVersioned(key) is not { } blob)
            return null;
        if (TryUnpack<T>(blob.Value) is { } record)
            return new(record, blob.Version);
        await store.SetAside(key, blob.Version);
        return null;
    }

    public static async Task<T?> Load<T>(this IBlobStore store, string key)
        where T : class, IRecord => (await store.LoadVersioned<T>(key))?.Value;

    /// <summary>A few at a time, so that they need not all fit in memory.</summary>
    public static async IAsyncEnumerable<Versioned<T>> LoadEach<T>(
        this IBlobStore store,
        IEnumerable<string> keys,
        [EnumeratorCancellation] CancellationToken stop = default
    )
        where T : class, IRecord
    {
        foreach (var some in keys.Chunk(ReadsAtOnce))
        {
            var loaded = await Task.Run(() => Task.WhenAll(some.Select(store.LoadVersioned<T>)), stop);
            foreach (var record in loaded.OfType<Versioned<T>>())
                yield return record;
        }
    }

    public static async Task<List<T>> LoadAll<T>(this IBlobStore store, string folder)
        where T : class, IRecord =>
        await store.LoadEach<T>(await store.List(folder)).Select(record => record.Value).ToListAsync();

    /// <summary>Throws <see cref="OvertakenException"/> if the stored record is no longer at this version.</summary>
    /// <param name="version">Null if there was none.</param>
    public static async Task<Versioned<T>> Save<T>(this IBlobStore store, string key, T record, string? version)
        where T : class, IRecord
    {
        var blob = record.Pack();
        if (await store.Replace(key, blob, version) is { } written)
            return new(record, written);

        // A write that was sent twice finds its own bytes there.
        var stored = await store.ReadVersioned(key) ?? throw new OvertakenException(key);
        if (stored.Value.AsSpan().SequenceEqual(blob))
            return new(record, stored.Version);
        if (TryUnpack<T>(stored.Value) is not null)
            throw new OvertakenException(key);
        await store.SetAside(key, stored.Version);
        return new(record, await store.Replace(key, blob, null) ?? throw new OvertakenException(key));
    }

    /// <summary>For a record that no one grain owns: whoever is overtaken reads it again.</summary>
    /// <param name="change">From the record that is stored, if any, to the one to store.</param>
    public static async Task<T> Update<T>(this IBlobStore store, string key, Func<T?, T> change)
        where T : class, IRecord
    {
        while (true)
        {
            var stored = await store.LoadVersioned<T>(key);
            var changed = change(stored?.Value);
            if (ReferenceEquals(changed, stored?.Value))
                return changed;
            try
            {
                return (await store.Save(key, changed, stored?.Version)).Value;
            }
            catch (OvertakenException)
            {
                await Task.Delay(Outage.RetryAfter);
            }
        }
    }

    /// <summary>Returns whether there was one.</summary>
    public static async Task<bool> Remove(this IBlobStore store, string key)
    {
        var existed = false;
        while (await store.ReadVersioned(key) is { } stored)
        {
            existed = true;
            if (await store.DeleteVersion(key, stored.Version))
                break;
        }
        return existed;
    }
}
