using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>A feed that a plan was written to.</summary>
/// <param name="Notes">What it holds, and what it lacks.</param>
/// <param name="Duties">A zip of the drivers' duties, by the feed's ids. Null if the plan has none.</param>
internal sealed record ExportedFeed(byte[] Zip, Phrase[] Notes, Phrase[] Warnings, byte[]? Duties)
{
    public static ExportedFeed At(
        string path,
        RunEvents duties,
        IEnumerable<Phrase> notes,
        IEnumerable<Phrase> warnings
    )
    {
        var feed = new ExportedFeed(File.ReadAllBytes(path), [.. notes], [.. warnings], null);
        if (!duties.Write(path).Any())
            return feed;
        using var packed = new MemoryStream();
        ZipFile.CreateFromDirectory(RunEvents.FolderBeside(path), packed);
        return feed with { Duties = packed.ToArray() };
    }
}
