using static System.Buffers.Binary.BinaryPrimitives;

namespace RailGrid.Formats;

/// <summary>
/// Makes one zip of several without unpacking them, which the framework cannot. So plans are compressed side by side,
/// and their coordinator only copies bytes. The layout is that of PKWARE's APPNOTE, section 4.3.
/// </summary>
internal sealed class ZipJoiner(Stream target) : IDisposable
{
    private const int EndLength = 22;
    private const int EntryLength = 46;
    private const int ExtraLength = 30;
    private const int EntryOffset = 42;
    private const ushort Zip64Version = 45;

    private readonly MemoryStream directory = new();
    private long entries;
    private long written = target.CanSeek ? target.Position : 0;

    /// <param name="zip">As ZipArchive writes a small one: no comment, and no 64-bit fields.</param>
    public void Append(byte[] zip)
    {
        var end = zip.AsSpan(^EndLength);
        var count = ReadUInt16LittleEndian(end[10..]);
        var start = ReadInt32LittleEndian(end[16..]);
        target.Write(zip, 0, start);

        // Each entry of the directory says where its file begins, which is now further on.
        var rest = zip[start..^EndLength].AsSpan();
        for (var entry = 0; entry < count; entry++)
        {
            var nameExtraAndComment =
                ReadUInt16LittleEndian(rest[28..])
                + ReadUInt16LittleEndian(rest[ExtraLength..])
                + ReadUInt16LittleEndian(rest[32..]);
            List(rest[..(EntryLength + nameExtraAndComment)], written + ReadInt32LittleEndian(rest[EntryOffset..]));
            rest = rest[(EntryLength + nameExtraAndComment)..];
        }

        entries += count;
        written += start;
    }

    public void Dispose()
    {
        using var writer = new BinaryWriter(target);
        directory.WriteTo(target);
        if (entries >= ushort.MaxValue || written >= uint.MaxValue)
            WriteLongEnd(writer);

        var count = (ushort)Math.Min(entries, ushort.MaxValue);
        writer.Write(0x06054B50);
        writer.Write(0);
        writer.Write(count);
        writer.Write(count);
        writer.Write((uint)directory.Length);
        writer.Write((uint)Math.Min(written, uint.MaxValue));
        writer.Write((ushort)0);
        directory.Dispose();
    }

    /// <summary>An offset beyond 32 bits goes into an extra field, after the entry's own.</summary>
    private void List(Span<byte> entry, long offset)
    {
        Span<byte> extra = offset >= uint.MaxValue ? [1, 0, sizeof(long), 0, .. new byte[sizeof(long)]] : [];
        if (!extra.IsEmpty)
            WriteInt64LittleEndian(extra[^sizeof(long)..], offset);
        var extraLength = ReadUInt16LittleEndian(entry[ExtraLength..]) + extra.Length;
        WriteUInt16LittleEndian(entry[ExtraLength..], (ushort)extraLength);
        WriteUInt32LittleEndian(entry[EntryOffset..], (uint)Math.Min(offset, uint.MaxValue));
        directory.Write(entry);
        directory.Write(extra);
    }

    /// <summary>The record that counts more files or bytes than the usual one can, and then its locator.</summary>
    private void WriteLongEnd(BinaryWriter writer)
    {
        const long LengthOfTheRest = 44;
        writer.Write(0x06064B50);
        writer.Write(LengthOfTheRest);
        writer.Write(Zip64Version);
        writer.Write(Zip64Version);
        writer.Write(0L);
        writer.Write(entries);
        writer.Write(entries);
        writer.Write(directory.Length);
        writer.Write(written);

        writer.Write(0x07064B50);
        writer.Write(0);
        writer.Write(written + directory.Length);
        writer.Write(1);
    }
}
