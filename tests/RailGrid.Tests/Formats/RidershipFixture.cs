using System.Text;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

/// <summary>Imports synthetic ridership into the scenario of <see cref="SyntheticFeed.Simple"/>.</summary>
internal sealed class RidershipFixture : IDisposable
{
    public RidershipFixture() => Feed.Import();

    public SyntheticFeed Feed { get; } = SyntheticFeed.Simple();

    public string[] Import(string text, RidershipRequest? request = null, params string[] settings) =>
        Import(Encoding.UTF8.GetBytes(text), request, settings);

    /// <summary>The rows of the new demand.csv.</summary>
    public string[] Import(byte[] file, RidershipRequest? request = null, params string[] settings)
    {
        File.WriteAllBytes(Feed["ridership"], file);
        new RidershipImport(
            Feed["ridership"],
            new ScenarioFolder(Feed.Folder, settings, Feed.Said.Add),
            request ?? new RidershipRequest()
        ).Write();
        return File.ReadAllLines(Path.Combine(Feed.Folder, Demand.File))[1..];
    }

    public string Refusal(string text, RidershipRequest? request = null) =>
        Assert.Throws<InputException>(() => Import(text, request)).Message;

    public void Dispose() => Feed.Dispose();
}
