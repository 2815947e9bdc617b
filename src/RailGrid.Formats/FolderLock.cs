namespace RailGrid.Formats;

/// <summary>Keeps a folder to one process. The system lets go of it when that process ends, however it ends.</summary>
internal static class FolderLock
{
    /// <summary>
    /// Creates the folder if need be, and holds it until the stream is disposed. Null if it is held already.
    /// </summary>
    public static FileStream? TryTake(string folder)
    {
        Directory.CreateDirectory(folder);
        var path = Path.Combine(folder, "lock");
        try
        {
            return new FileStream(path, FileMode.OpenOrCreate, FileAccess.ReadWrite, FileShare.None);
        }
        catch (IOException)
        {
            return null;
        }
    }
}
