using RailGrid.Planners;

namespace RailGrid.Clusters;

/// <summary>This program again, with the module id that compiling its planners anew would give them.</summary>
internal sealed class OtherBuild : IDisposable
{
    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory("railgrid-build");

    public OtherBuild()
    {
        var planners = typeof(IPlanner).Module;
        foreach (var entry in new DirectoryInfo(AppContext.BaseDirectory).EnumerateFileSystemInfos())
        {
            // The runtime follows a link to the program, to find its folder.
            var own = Path.Combine(Folder, entry.Name);
            if (entry.Name.StartsWith("railgrid.", StringComparison.Ordinal) || entry.Name == planners.Name)
                File.Copy(entry.FullName, own);
            else
                File.CreateSymbolicLink(own, entry.FullName);
        }
        var path = Path.Combine(Folder, planners.Name);
        var bytes = File.ReadAllBytes(path);
        Guid.NewGuid().TryWriteBytes(bytes.AsSpan(bytes.AsSpan().IndexOf(planners.ModuleVersionId.ToByteArray())));
        File.WriteAllBytes(path, bytes);
    }

    public string Folder => folder.FullName;

    public void Dispose() => folder.Delete(recursive: true);
}
