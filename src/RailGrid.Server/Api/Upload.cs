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
internal sealed record UploadedFile(string Field, string Name, string Path)
{
    public InputFile Open() => InputFile.At(Path, Name);
}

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
            await readers.Run(() => upload.Files.ForEach(file => upload.CountUnpacked(file.Open())));
            return upload;
        }
        catch
        {
            upload.Dispose();
            throw;
        }
    }

    public static InputException Missing(string what) =>
        new(new("the upload"), $"it must have {what}", $"See {Api.Root}/openapi.json");

    public string? Field(string name) => fields.GetValueOrDefault(name) is { Length: > 0 } text ? text : null;

    public string? File(string field) => Files.Find(file => file.Field == field)?.Path;

    /// <summary>Puts the sender's names in place of the server's paths.</summary>
    public string AsSent(string text) =>
        Files.Aggregate(text, (words, file) => words.Replace(file.Path, file.Name, StringComparison.Ordinal));

    public Fault AsSent(Fault fault) => fault with { Where = fault.Where with { File = AsSent(fault.Where.File) } };

    /// <summary>Takes the folder that holds the settings, from the one zip or from the loose files.</summary>
    public void UnpackScenario(Workspace scenario)
    {
        var loose = Files.ConvertAll(file => file.Open());
        using var zip =
            loose is [var only] && only.StartsWith("PK"u8) ? Archive.Open(only, limits.UnpackedBytes) : null;
        var sources = zip is null ? loose : FilesIn(zip);
        if (sources.Find(source => LeadsOut(source.Name)) is { } outside)
        {
            throw new InputException(
                new(outside.Name),
                "this name leads out of the upload",
                "Pack the scenario's folder again"
            );
        }

        var folder = FolderOfSettings(sources);
        foreach (var source in sources)
        {
            var isHidden = Path.GetFileName(source.Name).StartsWith('.');
            if (isHidden || !source.Name.StartsWith(folder, StringComparison.Ordinal))
                continue;
            var path = scenario.PathFor(source.Name[folder.Length..]);
            Copy(source, path);

            // A file in the zip may be packed in its turn. Loose ones were counted as they came.
            if (zip is not null)
                CountUnpacked(InputFile.At(path, source.Name));
        }
    }

    public void Dispose() => received.Dispose();

    private static List<InputFile> FilesIn(ZipArchive zip)
    {
        var files = zip.Entries.Where(entry => entry.Name != "");
        return [.. files.Select(entry => Archive.Checked(entry, entry.FullName.Replace('\\', '/')))];
    }

    private static bool LeadsOut(string name) => Path.IsPathRooted(name) || name.Split('/', '\\').Contains("..");

    /// <summary>With its closing slash; blank for the top.</summary>
    private static string FolderOfSettings(List<InputFile> files)
    {
        var settings = files.FindAll(file =>
            Path.GetFileName(file.Name).Equals(Settings.File, StringComparison.OrdinalIgnoreCase)
        );
        if (settings.Count != 1)
        {
            throw new InputException(
                new("the upload"),
                $"it has {settings.Count} files named {Settings.File}",
                "Send the files of one scenario, or a zip of them"
            );
        }
        return settings[0].Name[..^Settings.File.Length];
    }

    private static void Copy(InputFile source, string path)
    {
        using var from = source.OpenRaw();
        using var to = System.IO.File.Create(path);
        from.CopyTo(to);
    }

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
        catch (Exception error)
            when (error is InvalidDataException or (IOException and not BadHttpRequestException)
                && !Outage.IsDiskFull(error)
            )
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
        var lastPart = Path.GetFileName(name.Replace('\\', '/'));
        var path = received.PathFor($"{Files.Count}/{lastPart}");
        Files.Add(new UploadedFile(field, name, path));
        await using var file = System.IO.File.Create(path);
        await body.CopyToAsync(file);
    }

    /// <summary>A zip's entries end at their stated lengths. A gzip states none, and must be run through.</summary>
    private void CountUnpacked(InputFile file)
    {
        if (file.StartsWith(InputFile.ZipSignature))
        {
            using var zip = Archive.Open(file, long.MaxValue);
            unpacked += zip.Entries.Sum(entry => entry.Length);
        }
        else
        {
            using var stream = file.Open();
            if (stream is GZipStream gzip)
                CountGzip(gzip, file.Name);
        }
        if (unpacked > limits.UnpackedBytes)
        {
            throw new BadHttpRequestException(
                $"The upload unpacks to more than {Limits.Size(limits.UnpackedBytes)}.",
                StatusCodes.Status413PayloadTooLarge
            );
        }
    }

    private void CountGzip(GZipStream stream, string name)
    {
        var block = new byte[1 << 16];
        try
        {
            while (unpacked <= limits.UnpackedBytes)
            {
                var read = stream.Read(block);
                if (read == 0)
                    return;
                unpacked += read;
            }
        }
        catch (InvalidDataException)
        {
            throw new InputException(new(name), "the compressed data is damaged", "Pack it again");
        }
    }
}
