namespace RailGrid.Clusters;

internal enum Sickness
{
    CutOffFromStorage,
    WithoutScratchSpace,
}

/// <summary>What one worker depends on, so that it alone can be made sick.</summary>
internal sealed class Surroundings(int blobPort, int tablePort) : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("railgrid-worker");

    public Tether Blobs { get; } = new(blobPort);

    public Tether Tables { get; } = new(tablePort);

    public string Scratch => field ??= folder.CreateSubdirectory("scratch").FullName;

    public void Set(Sickness sickness, bool isSick)
    {
        if (sickness == Sickness.CutOffFromStorage)
        {
            Blobs.IsCut = isSick;
            Tables.IsCut = isSick;
        }
        else if (isSick)
        {
            // A file in place of the folder: nothing can be written there, even by root.
            Directory.Move(Scratch, $"{Scratch}-gone");
            File.WriteAllText(Scratch, "");
        }
        else
        {
            File.Delete(Scratch);
            Directory.Move($"{Scratch}-gone", Scratch);
        }
    }

    public void Dispose()
    {
        Blobs.Dispose();
        Tables.Dispose();
        folder.Delete(recursive: true);
    }
}
