using System.IO.Compression;
using System.IO.Hashing;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>
/// Opens a zip within the limits. Entries are read in place and never unpacked to disk, so their paths can do no harm.
/// </summary>
internal static class Archive
{
    /// <summary>What stands between a zip's name and its entry's, in messages.</summary>
    public const string Within = "!/";

    /// <summary>
    /// The entry as a file, once its checksum is seen to hold. The framework does not look, and damage can turn one
    /// digit into another.
    /// </summary>
    public static InputFile Checked(ZipArchiveEntry entry, string name)
    {
        var isOpen = false;
        var crc = new Crc32();
        try
        {
            using var contents = entry.Open();
            isOpen = true;
            crc.Append(contents);
        }
        catch (InvalidDataException error)
        {
            // Opening fails for a compression method that the framework lacks, and it then says which.
            throw isOpen
                ? Damaged(name)
                : new InputException(new(name), error.Message.TrimEnd('.'), "Unpack the zip, or download it again");
        }
        if (crc.GetCurrentHashAsUInt32() != entry.Crc32)
            throw Damaged(name);
        return new InputFile(name, entry.Open);
    }

    /// <summary>The files of a zip, without the shadows that macOS packs. They can be read while it is open.</summary>
    public static List<InputFile> Members(ZipArchive zip, string name) =>
        [
            .. from entry in zip.Entries.OrderBy(entry => entry.FullName, StringComparer.Ordinal)
            where entry.Name is not ("" or ['.', ..]) && !entry.FullName.Contains("__MACOSX", StringComparison.Ordinal)
            let member = Checked(entry, $"{name}{Within}{entry.FullName}")
            select IsReadFromItsEnd(member) ? InMemory(member, entry) : member,
        ];

    public static ZipArchive Open(InputFile file, long mostBytes)
    {
        var stream = file.OpenRaw();
        try
        {
            var zip = new ZipArchive(stream);
            RequireWithinLimits(zip, new Location(file.Name), mostBytes);
            return zip;
        }
        catch (InputException)
        {
            stream.Dispose();
            throw;
        }
        catch (InvalidDataException)
        {
            stream.Dispose();
            throw new InputException(
                new(file.Name),
                "this is not a zip archive, or it is cut short",
                "Check the path, or download it again"
            );
        }
    }

    private static InputException Damaged(string name) =>
        new(new(name), "the compressed data is damaged", "Download or pack it again");

    /// <summary>As a workbook or a Parquet file is, which a packed stream cannot do.</summary>
    private static bool IsReadFromItsEnd(InputFile file) =>
        ParquetRows.Holds(file) || file.StartsWith("PK"u8) || file.StartsWith(InputFile.XlsSignature);

    private static InputFile InMemory(InputFile member, ZipArchiveEntry entry)
    {
        const int MostBytes = 256 << 20;
        if (entry.Length > MostBytes)
            throw new InputException(new(member.Name), "it is too large to be read inside a zip", "Unpack it first");
        var bytes = new byte[entry.Length];
        using (var stream = entry.Open())
            stream.ReadExactly(bytes);
        return member with { OpenRaw = () => new MemoryStream(bytes, writable: false) };
    }

    private static void RequireWithinLimits(ZipArchive zip, Location where, long mostBytes)
    {
        if (zip.Entries.Count > Limits.ArchiveEntries)
        {
            throw new InputException(
                where,
                $"the archive has more than {Limits.ArchiveEntries:N0} entries",
                "Pack only the files that are needed"
            );
        }

        // An entry's stream ends at its stated length, so an archive gains nothing by understating it.
        var unpacked = zip.Entries.Sum(entry => (double)entry.Length);
        if (unpacked > mostBytes || zip.Entries.Any(entry => entry.Length > Limits.FileBytes))
        {
            throw new InputException(
                where,
                $"the archive unpacks to more than {Limits.Size(mostBytes)}, "
                    + $"or one entry to more than {Limits.Size(Limits.FileBytes)}",
                "Keep only the part you need"
            );
        }
        if (zip.Entries.Any(entry => entry.IsEncrypted))
            throw new InputException(where, "the archive has a password", "Unpack it first");
    }
}
