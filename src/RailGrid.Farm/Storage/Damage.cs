namespace RailGrid.Farm;

/// <summary>A blob that is gone, or does not match its hash.</summary>
internal sealed class DamagedBlobException(string hash) : Exception($"the stored blob {hash} is missing or damaged");

/// <summary>What cannot be read is moved out of the way, and kept for whoever may want to mend it.</summary>
internal static class Damage
{
    public const string Folder = "damaged";

    public static string KeyFor(string key) => $"{Folder}/{key}";

    /// <param name="version">Of a record, which stays if it has been replaced since.</param>
    public static async Task SetAside(this IBlobStore store, string key, string? version = null)
    {
        store.NoteDamage(key);
        try
        {
            await using (var contents = await store.Open(key))
            {
                if (contents is null)
                    return;
                await store.Write(KeyFor(key), contents);
            }
            await (version is null ? store.Delete(key) : store.DeleteVersion(key, version));
        }
        catch (OutageException error) when (error.IsDiskFull)
        {
            // A full disk is how records get damaged, and the rest must still be served. It is moved when next met.
        }
    }
}
