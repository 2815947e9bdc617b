using System.Net;
using Azure;
using Azure.Storage.Blobs;
using Azure.Storage.Blobs.Models;

namespace RailGrid.Farm;

/// <summary>A store in one container of Azure Blob Storage. </summary>
internal sealed class AzureBlobStore(BlobContainerClient container) : IBlobStore
{
    /// <summary>Small enough for one block to arrive within the client's network timeout.</summary>
    private const int BlockBytes = 4 << 20;

    public Task<Stream?> Open(string key) =>
        Unless<Stream?>(null, async () => (await Blob(key).DownloadStreamingAsync()).Value.Content);

    public async Task Write(string key, Stream contents)
    {
        var options = new BlobUploadOptions
        {
            TransferOptions = new() { InitialTransferSize = BlockBytes, MaximumTransferSize = BlockBytes },
        };
        try
        {
            await Blob(key).UploadAsync(contents, options);
        }
        catch (RequestFailedException error) when (error.ErrorCode == BlobErrorCode.InvalidBlockList)
        {
            // Another upload of the same blob has been committed meanwhile, which discards this one's blocks.
            if (!await Touch(key))
                throw;
        }
    }

    public Task<Versioned<byte[]>?> ReadVersioned(string key) => Unless<Versioned<byte[]>?>(null, async () =>
        {
            var blob = (await Blob(key).DownloadContentAsync()).Value;
            return new(blob.Content.ToArray(), blob.Details.ETag.ToString("H"));
        });

    public Task<string?> Replace(string key, byte[] contents, string? version) => Unless<string?>(null, async () =>
        {
            var conditions = version is null
                ? new BlobRequestConditions { IfNoneMatch = ETag.All }
                : new BlobRequestConditions { IfMatch = new ETag(version) };
            var options = new BlobUploadOptions { Conditions = conditions };
            return (await Blob(key).UploadAsync(new BinaryData(contents), options)).Value.ETag.ToString("H");
        });

    public Task<bool> DeleteVersion(string key, string version) =>
        Unless(false, async () =>
            (await Blob(key).DeleteIfExistsAsync(conditions: new() { IfMatch = new ETag(version) })).Value
        );

    public Task<bool> Touch(string key) =>
        Unless(false, async () => (await Blob(key).SetMetadataAsync(new Dictionary<string, string>())).HasValue);

    public async Task<IReadOnlyList<string>> List(string folder) =>
        await container
            .GetBlobsAsync(new GetBlobsOptions { Prefix = $"{BlobStores.Checked(folder)}/" })
            .Select(blob => blob.Name)
            .ToListAsync();

    public Task<bool> Delete(string key, DateTimeOffset? unlessWrittenAfter = null) =>
        Unless(false, async () =>
            (await Blob(key).DeleteIfExistsAsync(conditions: new() { IfUnmodifiedSince = unlessWrittenAfter })).Value
        );

    /// <summary>A missing blob, or a condition that does not hold, is an answer and not a fault.</summary>
    private static async Task<T> Unless<T>(T otherwise, Func<Task<T>> call)
    {
        try
        {
            return await call();
        }
        catch (RequestFailedException error)
            when (error.Status is (int)HttpStatusCode.NotFound or (int)HttpStatusCode.PreconditionFailed
                || error.ErrorCode == BlobErrorCode.BlobAlreadyExists
            )
        {
            return otherwise;
        }
    }

    private BlobClient Blob(string key) => container.GetBlobClient(BlobStores.Checked(key));
}
