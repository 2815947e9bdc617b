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
    private const int LongestField = 10_000;
    private readonly Workspace received = new();
    private readonly List<(string Name, string Text)> fields = [];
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

    /// <summary>The fields that are filled in, and those of the files.</summary>
    public IEnumerable<string> Names => fields.Select(own => own.Name).Union(Files.Select(file => file.Field));

    /// <summary>A field that may be repeated may also have a value on each line.</summary>
    public GivenOptions Options =>
        new(
            option => option.Kind == OptionKind.File ? Paths(option.Field) : Lines(option.Field),
            option => option.Field
        );

    public string[] Lines(string name) =>
        [
            .. fields
                .Where(own => own.Name == name)
                .SelectMany(own =>
                    own.Text.Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
                ),
        ];

    public string[] Paths(string field) => [.. Files.Where(file => file.Field == field).Select(file => file.Path)];

    /// <summary>Puts the sender's names in place of the server's paths.</summary>
    public Phrase AsSent(Phrase words) => Files.Aggregate(words, (soFar, file) => soFar.Replace(file.Path, file.Name));

    public InputException AsSent(InputException error)
    {
        Fault Renamed(Fault fault) =>
            fault with
            {
                Where = fault.Where with { File = $"{AsSent(fault.Where.File)}" },
                Cause = AsSent(fault.Cause),
                Fix = AsSent(fault.Fix),
            };
        return new([.. error.Faults.Select(Renamed)]);
    }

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
                    await ReadField($"{HeaderUtilities.RemoveQuotes(header.Name)}", section.Body);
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

    private async Task ReadField(string name, Stream body)
    {
        var letters = new char[LongestField + 1];
        var length = await new StreamReader(body).ReadBlockAsync(letters);
        if (length > LongestField)
            throw new InputException(new(name), $"it has more than {LongestField:N0} characters", "Shorten it");
        if (new string(letters, 0, length).Trim() is [_, ..] text)
            fields.Add((name, text));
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
