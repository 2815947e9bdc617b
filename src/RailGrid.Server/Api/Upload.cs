using System.IO.Compression;
using Microsoft.AspNetCore.Http.Extensions;
using Microsoft.AspNetCore.WebUtilities;
using Microsoft.Net.Http.Headers;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Formats;

namespace RailGrid.Server;

/// <param name="Field">Its name in the form.</param>
/// <param name="Name">What the sender called it.</param>
internal sealed record UploadedFile(string Field, string Name, string Path);

/// <summary>
/// A request's body, streamed to scratch files within the limits. It is one file, or a multipart form of several.
/// </summary>
internal sealed class Upload(UploadLimits limits) : IDisposable
{
    private const int MostParts = 200;
    private const int LongestField = 1000;
    private readonly Workspace received = new();
    private readonly Dictionary<string, string> fields = [];
    private long unpacked;

    public List<UploadedFile> Files { get; } = [];

    public static async Task<Upload> Receive(HttpRequest request, UploadLimits limits, ReadingThreads readers)
    {
        var upload = new Upload(limits);
        try
        {
            if (request.GetMultipartBoundary() is { Length: > 0 } boundary)
                await upload.ReadForm(new MultipartReader(boundary, request.Body));
            else
                await upload.Save("", "upload", request.Body);
            await readers.Run(() =>
                upload.Files.ForEach(file => upload.CountUnpacked(InputFile.At(file.Path, file.Name)))
            );
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    public string? Field(string name) => fields.GetValueOrDefault(name) is { Length: > 0 } text ? text : null;

    public string? File(string field) => Files.Find(file => file.Field == field)?.Path;

    /// <summary>Puts the sender's names in place of the server's paths.</summary>
    public string AsSent(string text) =>
        Files.Aggregate(text, (words, file) => words.Replace(file.Path, file.Name, StringComparison.Ordinal));

    /// <summary>Takes the folder that holds the settings, from the one zip or from the loose files.</summary>
    public void UnpackScenario(Workspace scenario)
    {
        using var zip =
            Files is [var only] && InputFile.At(only.Path, only.Name) is var file && file.StartsWith("PK"u8)
                ? Archive.Open(file, limits.UnpackedBytes)
                : null;
        var sources = zip is null
            ? Files.ConvertAll(loose => InputFile.At(loose.Path, loose.Name))
            :
            [
                .. zip
                    .Entries.Where(entry => entry.Name != "")
                    .Select(entry => Archive.Checked(entry, entry.FullName.Replace('\\', '/'))),
            ];
        if (
            sources.Find(source => Path.IsPathRooted(source.Name) || source.Name.Split('/', '\\').Contains("..")) is
            { } outside
        )
        {
            throw new InputException(
                new(outside.Name),
                "this name leads out of the upload",
                "Pack the scenario's folder again"
            );
        }

        var settings = sources
            .Where(source => Path.GetFileName(source.Name).Equals(Settings.File, StringComparison.OrdinalIgnoreCase))
            .ToList();
        if (settings.Count != 1)
        {
            throw new InputException(
                new("the upload"),
                $"it has {settings.Count} files named {Settings.File}",
                "Send the files of one scenario, or a zip of them"
            );
        }
        var prefix = settings[0].Name[..^Settings.File.Length];
        foreach (
            var source in sources.Where(source =>
                source.Name.StartsWith(prefix, StringComparison.Ordinal)
                && !Path.GetFileName(source.Name).StartsWith('.')
            )
        )
        {
            var path = scenario.PathFor(source.Name[prefix.Length..]);
            using (
                Stream from = source.OpenRaw(),
                    to = System.IO.File.Create(path)
            )
            {
                from.CopyTo(to);
            }
            if (zip is not null)
                CountUnpacked(InputFile.At(path, source.Name));
        }
    }

    public void Dispose() => received.Dispose();

    private async Task ReadForm(MultipartReader form)
    {
        try
        {
            for (var parts = 1; await form.ReadNextSectionAsync() is { } section; parts++)
            {
                if (parts > MostParts)
                {
                    throw new InputException(
                        new("the upload"),
                        $"it has more than {MostParts} parts",
                        "Send only the scenario's files"
                    );
                }
                if (section.GetContentDispositionHeader() is not { } header)
                    continue;
                if (header.IsFileDisposition() && section.AsFileSection() is { } file)
                    await Save(file.Name, file.FileName, section.Body);
                else
                    fields[$"{HeaderUtilities.RemoveQuotes(header.Name)}"] = await Text(section.Body);
            }
        }
        catch (Exception error) when (error is InvalidDataException or (IOException and not BadHttpRequestException))
        {
            throw new BadHttpRequestException("The multipart form is cut short or damaged.");
        }
    }

    private static async Task<string> Text(Stream body)
    {
        var letters = new char[LongestField];
        return new string(letters, 0, await new StreamReader(body).ReadBlockAsync(letters)).Trim();
    }

    /// <summary>
    /// The importers name a scenario after its feed's file, so the last part of the name is kept, in a folder of its
    /// own.
    /// </summary>
    private async Task Save(string field, string name, Stream body)
    {
        Files.Add(
            new UploadedFile(
                field,
                name,
                received.PathFor($"{Files.Count}/{Path.GetFileName(name.Replace('\\', '/'))}")
            )
        );
        await using var file = System.IO.File.Create(Files[^1].Path);
        await body.CopyToAsync(file);
    }

    /// <summary>A zip's entries end at their stated lengths. A gzip states none, and must be run through.</summary>
    private void CountUnpacked(InputFile file)
    {
        if (file.StartsWith("PK\u0003\u0004"u8))
        {
            using var zip = Archive.Open(file, long.MaxValue);
            unpacked += zip.Entries.Sum(entry => entry.Length);
        }
        else if (file.Open() is var stream)
        {
            using (stream)
                CountGzip(stream as GZipStream, file.Name);
        }
        if (unpacked > limits.UnpackedBytes)
        {
            throw new BadHttpRequestException(
                $"The upload unpacks to more than {Limits.Size(limits.UnpackedBytes)}.",
                StatusCodes.Status413PayloadTooLarge
            );
        }
    }

    private void CountGzip(GZipStream? stream, string name)
    {
        var block = new byte[1 << 16];
        try
        {
            while (unpacked <= limits.UnpackedBytes && stream?.Read(block) is > 0 and { } read)
                unpacked += read;
        }
        catch (InvalidDataException)
        {
            throw new InputException(new(name), "the compressed data is damaged", "Pack it again");
        }
    }
}
