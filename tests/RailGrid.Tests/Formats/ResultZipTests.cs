using System.IO.Compression;
using System.Text;
using RailGrid.Formats;

namespace RailGrid.Tests;

public class ResultZipTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(70_000)]
    public void Files_that_were_packed_apart_open_as_one_zip_however_many_they_are(int count)
    {
        var files = Enumerable
            .Range(0, count)
            .ToDictionary(number => $"plans/ö{number}/a.csv", number => number == 1 ? "" : $"{number}");
        using var folder = new TempFolder();
        using (var joined = new ResultZip(File.Create(folder["all.zip"])))
            joined.Add(files.Select(file => PackedFile.Of(file.Key, Encoding.UTF8.GetBytes(file.Value))));

        using var zip = ZipFile.OpenRead(folder["all.zip"]);
        Assert.Equal(files.Keys, zip.Entries.Select(entry => entry.FullName));
        Assert.All([zip.Entries[1], zip.Entries[^1]], entry =>
            Assert.Equal(files[entry.FullName], new StreamReader(Archive.Checked(entry, "").Open()).ReadToEnd())
        );
    }
}
