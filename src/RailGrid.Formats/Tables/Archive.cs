using System.IO.Compression;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Opens a zip within the limits. Entries are read in place and never unpacked to disk, so their paths can do no harm.
/// </summary>
internal static class Archive
{
    private static readonly uint[] CrcTable =
    [
        .. Enumerable
            .Range(0, 256)
            .Select(octet =>
                Enumerable.Range(0, 8).Aggregate((uint)octet, (crc, _) => (crc >> 1) ^ ((crc & 1) * 0xEDB88320))
            ),
    ];

    /// <summary>
    /// The entry as a file, once its checksum is seen to hold. The framework does not look, and damage can turn one
    /// digit into another.
    /// </summary>
    public static InputFile Checked(ZipArchiveEntry entry, string name)
    {
        var damaged = new InputException(new(name), "the compressed data is damaged", "Download or pack it again");
        var crc = uint.MaxValue;
        var block = new byte[1 << 16];
        try
        {
            using var stream = entry.Open();
            while (stream.Read(block) is > 0 and var read)
            {
                foreach (var octet in block.AsSpan(0, read))
                    crc = CrcTable[(byte)crc ^ octet] ^ (crc >> 8);
            }
        }
        catch (InvalidDataException)
        {
            throw damaged;
        }
        return ~crc == entry.Crc32 ? new InputFile(name, entry.Open) : throw damaged;
    }

    public static ZipArchive Open(InputFile file, long mostBytes)
    {
        var stream = file.OpenRaw();
        try
        {
            var zip = new ZipArchive(stream);
            if (zip.Entries.Count > Limits.ArchiveEntries)
            {
                throw new InputException(
                    new(file.Name),
                    $"the archive has more than {Limits.ArchiveEntries:N0} entries",
                    "Pack only the files that are needed"
                );
            }
            // An entry's stream ends at its stated length, so an archive gains nothing by understating it.
            if (
                zip.Entries.Sum(entry => (double)entry.Length) > mostBytes
                || zip.Entries.Any(entry => entry.Length > Limits.FileBytes)
            )
            {
                throw new InputException(
                    new(file.Name),
                    $"the archive unpacks to more than {Limits.Size(mostBytes)}, or one entry to more than {Limits.Size(Limits.FileBytes)}",
                    "Keep only the part you need"
                );
            }
            if (zip.Entries.Any(entry => entry.IsEncrypted))
                throw new InputException(new(file.Name), "the archive has a password", "Unpack it first");
            return zip;
        }
        catch (Exception error) when (error is InvalidDataException or InputException)
        {
            stream.Dispose();
            throw error as InputException
                ?? new InputException(
                    new(file.Name),
                    "this is not a zip archive, or it is cut short",
                    "Check the path, or download it again"
                );
        }
    }
}
