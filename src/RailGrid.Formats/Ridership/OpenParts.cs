namespace RailGrid.Formats;

/// <summary>Gives the parts of files, and keeps open the zips that they are read from.</summary>
internal sealed class OpenParts(ReadOptions options) : IDisposable
{
    private readonly List<IDisposable> zips = [];

    /// <summary>Of each file.</summary>
    public List<List<RidershipPart>> At(IEnumerable<string> paths) =>
        [.. paths.SelectMany(path => RidershipPart.At(path, options, zips.Add))];

    public void Dispose() => zips.ForEach(zip => zip.Dispose());
}
