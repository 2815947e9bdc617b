using System.Text;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Imports synthetic ridership into the scenario of <see cref="SyntheticFeed.Simple"/>.</summary>
internal sealed class RidershipFixture : IDisposable
{
    public RidershipFixture() => Feed.Import();

    public SyntheticFeed Feed { get; } = SyntheticFeed.Simple();

    /// <summary>Of demand.csv as it now is.</summary>
    public string[] Rows => File.ReadAllLines(Path.Combine(Feed.Folder, Demand.File))[1..];

    public string[] Import(string text, RidershipRequest? request = null, params string[] settings) =>
        Import(Encoding.UTF8.GetBytes(text), request, settings);

    /// <summary>The rows of the new demand.csv.</summary>
    public string[] Import(byte[] file, RidershipRequest? request = null, params string[] settings)
    {
        File.WriteAllBytes(Feed["ridership"], file);
        return Import(new RidershipFiles(Feed["ridership"]), request, settings);
    }

    public string[] Import(RidershipFiles files, RidershipRequest? request = null, params string[] settings)
    {
        var folder = new ScenarioFolder(Feed.Folder, settings, Feed.Said.Hear);
        new RidershipImport(files, folder, request ?? new RidershipRequest()).Write();
        return Rows;
    }

    /// <summary>Returns the path.</summary>
    public string Save(string name, string text)
    {
        File.WriteAllText(Feed[name], text);
        return Feed[name];
    }

    public string Refusal(string text, RidershipRequest? request = null) =>
        Assert.Throws<InputException>(() => Import(text, request)).Message;

    public void Dispose() => Feed.Dispose();
}
