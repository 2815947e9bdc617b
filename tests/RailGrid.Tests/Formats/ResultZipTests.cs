using System.IO.Compression;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

public class ResultZipTests
{
    [Theory]
    [InlineData(3, 0)]
    [InlineData(70_000, 0)]
    [InlineData(3, uint.MaxValue - 100L)]
    public void Zips_that_were_packed_apart_open_as_one_however_many_and_far_their_files_are(int files, long start)
    {
        Assert.SkipWhen(start > 0 && !OperatingSystem.IsLinux(), "needs a file system that stores a hole in no space");
        static Sheet SheetOf(int number) =>
            new(
                $"plans/ö{number}/a.csv",
                ["n"],
                [
                    [number],
                ]
            );
        using var folder = new TempFolder();
        var target = File.Create(folder["all.zip"]);
        target.Position = start;
        using (var joined = new ResultZip(target))
        {
            foreach (var part in Enumerable.Range(0, files).Chunk(files / 3))
                joined.AddPacked(ResultZip.Pack(part.Select(SheetOf)));
        }

        using var zip = ZipFile.OpenRead(folder["all.zip"]);
        Assert.Equal(
            Enumerable.Range(0, files).Select(number => SheetOf(number).File),
            zip.Entries.Select(entry => entry.FullName)
        );
        using var last = new StreamReader(zip.Entries[^1].Open());
        Assert.Equal($"n\n{files - 1}\n", last.ReadToEnd());
    }
}
