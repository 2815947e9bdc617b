using System.Xml.Linq;
using Microsoft.AspNetCore.DataProtection.Repositories;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// The keys that seal a sign-in while it is at the provider. All api nodes share them, since it may come back to
/// another.
/// </summary>
internal sealed class StoredKeys(IBlobStore store) : IXmlRepository
{
    private const string Folder = "keys";

    public IReadOnlyCollection<XElement> GetAllElements() => Task.Run(ReadAll).GetAwaiter().GetResult();

    /// <summary>
    /// Nodes that start together each make a key. Only a day's first is kept, and all then read that one.
    /// </summary>
    public void StoreElement(XElement element, string friendlyName)
    {
        var key = $"{Folder}/{DateTime.UtcNow:yyyyMMdd}";
        Task.Run(() => store.Replace(key, new SealingKey($"{element}").Pack(), version: null)).GetAwaiter().GetResult();
    }

    private async Task<List<XElement>> ReadAll() =>
        (await store.LoadAll<SealingKey>(Folder)).ConvertAll(key => XElement.Parse(key.Xml));

    private sealed record SealingKey(string Xml, int Format = Records.Format) : IRecord;
}
