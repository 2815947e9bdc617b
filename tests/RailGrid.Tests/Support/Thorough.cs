namespace RailGrid.Tests;

/// <summary>
/// CI runs every test with all its seeds, and so does <c>RAILGRID_THOROUGH=true</c>. Otherwise a run is kept to a few
/// minutes.
/// </summary>
internal static class Thorough
{
    private const int SeedsForOne = 4;

    private static readonly bool IsAsked =
        Environment.GetEnvironmentVariable("CI") == "true"
        || Environment.GetEnvironmentVariable("RAILGRID_THOROUGH") == "true";

    public static int Seeds(int all) => IsAsked ? all : Math.Max(1, all / SeedsForOne);

    /// <summary>For a test that takes four seconds or more.</summary>
    public static void Require() => Assert.SkipUnless(IsAsked, "is slow; RAILGRID_THOROUGH=true runs it, as CI does");
}
