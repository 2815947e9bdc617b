namespace RailGrid.Tests;

/// <summary>Where tests find the repository, and the material and programs that are not part of it.</summary>
internal static class Places
{
    public static readonly string Repository = Clusters.Cluster.Repository();

    public static string Example(string name) => Path.Combine(Repository, "examples", name);

    /// <summary>The reference scripts, and the synthetic scenarios that go with them.</summary>
    public static string Reference(params string[] path) => Path.Combine([Repository, "reference", .. path]);

    /// <summary>Real networks, with their expected figures. Their licences keep them out of the repository.</summary>
    public static string Shared(params string[] path)
    {
        var root = Environment.GetEnvironmentVariable("RAILGRID_SHARED") ?? Path.Combine(Repository, "..", "shared");
        Require(
            Directory.Exists(Path.Combine(root, "data")),
            "the real networks (in a folder that RAILGRID_SHARED names)"
        );
        return Path.GetFullPath(Path.Combine([root, .. path]));
    }

    public static string Program(string name)
    {
        var path = (Environment.GetEnvironmentVariable("PATH") ?? "")
            .Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? name + ".exe" : name))
            .FirstOrDefault(File.Exists);
        Require(path is not null, $"{name} on the PATH");
        return path!;
    }

    /// <summary>
    /// Skips the test without something it needs, except in CI, where a skip would hide a broken set-up.
    /// </summary>
    public static void Require(bool present, string what)
    {
        if (present)
            return;
        if (Environment.GetEnvironmentVariable("CI") == "true")
            Assert.Fail($"CI lacks {what}");
        Assert.Skip($"needs {what}");
    }
}
