using System.Xml.Linq;

namespace RailGrid.Tests;

public class ArchitectureTests
{
    private static readonly string[] Layers =
    [
        "Core",
        "Formats",
        "Reports",
        "Search",
        "Planners",
        "Farm",
        "Server",
        "Cli",
    ];

    [Fact]
    public void A_project_uses_only_those_before_it()
    {
        Assert.Equal(
            Layers.Order(),
            Directory
                .GetDirectories(Path.Combine(Places.Repository, "src"))
                .Select(path => Path.GetExtension(path)[1..])
                .Order()
        );
        foreach (var (rank, layer) in Layers.Index())
        {
            Assert.All(References(layer, "ProjectReference"), path =>
                Assert.Contains(path.Split('.')[^2], Layers[..rank])
            );
        }
    }

    [Fact]
    public void The_models_know_nothing_of_the_farm()
    {
        Assert.Empty(References("Core", "PackageReference"));
        Assert.Empty(References("Search", "ProjectReference"));
        Assert.DoesNotContain(References("Planners", "PackageReference"), package => package.Contains("Orleans"));
    }

    [Fact]
    public void Files_and_reports_know_nothing_of_the_planners()
    {
        var used = References("Formats", "ProjectReference").Concat(References("Reports", "ProjectReference"));
        Assert.DoesNotContain(used, path => path.Contains("Planners") || path.Contains("Search"));
    }

    private static IEnumerable<string> References(string layer, string kind) =>
        XDocument
            .Load(Path.Combine(Places.Repository, "src", $"RailGrid.{layer}", $"RailGrid.{layer}.csproj"))
            .Descendants(kind)
            .Select(reference => (string)reference.Attribute("Include")!);
}
