using System.IO.Compression;
using RailGrid.Core;

namespace RailGrid.Formats;

/// <summary>A file, or an entry of an archive, that can be read more than once.</summary>
/// <param name="Name">What error messages call it.</param>
internal sealed record InputFile(string Name, Func<Stream> OpenRaw)
{
    public static ReadOnlySpan<byte> ZipSignature => "PK\u0003\u0004"u8;

    /// <summary>Of the container that an xls workbook comes in.</summary>
    public static ReadOnlySpan<byte> XlsSignature => [0xD0, 0xCF, 0x11, 0xE0];

    private static ReadOnlySpan<byte> GzipSignature => [0x1F, 0x8B];

    // Without this, a gzip file that was cut short reads as a whole, shorter one.
    static InputFile() => AppContext.SetSwitch("System.IO.Compression.UseStrictValidation", true);

    public static InputFile At(string path, string? name = null)
    {
        name ??= path;
        if (!File.Exists(path))
            throw new InputException(new(name), "there is no such file", "Check the path");
        if (new FileInfo(path).Length > Limits.FileBytes)
            throw TooLarge(name);
        return new InputFile(name, () =>
            new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, 1 << 16)
        );
    }

    /// <summary>Finds a folder's file whatever its letter case, as Windows would. Null if there is none.</summary>
    public static InputFile? In(string folder, string name)
    {
        var path = Path.Combine(folder, name);
        if (!File.Exists(path))
        {
            path = Directory
                .EnumerateFiles(folder)
                .Order()
                .FirstOrDefault(other => name.Equals(Path.GetFileName(other), StringComparison.OrdinalIgnoreCase));
        }
        return path is null ? null : At(path, name);
    }

    public static InputException TooLarge(string name) =>
        new(
            new(name),
            $"the file holds more than {Limits.Size(Limits.FileBytes)}",
            "Split it, or keep only the dates you need"
        );

    public bool StartsWith(ReadOnlySpan<byte> signature)
    {
        using var stream = OpenRaw();
        Span<byte> head = stackalloc byte[signature.Length];
        return stream.ReadAtLeast(head, head.Length, throwOnEndOfStream: false) == head.Length
            && head.SequenceEqual(signature);
    }

    /// <summary>The contents, unpacked if they are gzip.</summary>
    public Stream Open() =>
        StartsWith(GzipSignature) ? new GZipStream(OpenRaw(), CompressionMode.Decompress) : OpenRaw();
}
