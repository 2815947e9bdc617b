using Azure;
using Azure.Core;
using Azure.Data.Tables;
using Azure.Identity;
using Azure.Storage.Blobs;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>
/// The Azure Storage account that a cluster shares. It is reached by a connection string, or by one identity that the
/// string names: Azure's chain of credentials is never tried. No message repeats the string, which holds a key.
/// </summary>
internal sealed class StorageAccount
{
    public const string Variable = "RAILGRID_STORAGE";

    /// <summary>For a call that was unlucky. Through an outage it is <see cref="Patience"/> that waits.</summary>
    private const int Retries = 3;
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(20);
    private readonly BlobContainerClient container;

    /// <param name="deployment">
    /// Names the container and the cluster, so that several farms can share an account.
    /// </param>
    public StorageAccount(string connection, string deployment)
    {
        Deployment = deployment;
        var blobs = WithRetries(new BlobClientOptions());
        var tables = WithRetries(new TableClientOptions());
        try
        {
            if (Part(connection, "Identity") is not { } identity)
            {
                container = new BlobContainerClient(connection, deployment, blobs);
                Tables = new TableServiceClient(connection, tables);
                return;
            }
            var credential = Credential(identity, Part(connection, "ClientId"));
            var account = Part(connection, "AccountName") ?? throw new FormatException();
            var suffix = Part(connection, "EndpointSuffix") ?? "core.windows.net";
            var blobService = new BlobServiceClient(new Uri($"https://{account}.blob.{suffix}"), credential, blobs);
            container = blobService.GetBlobContainerClient(deployment);
            Tables = new TableServiceClient(new Uri($"https://{account}.table.{suffix}"), credential, tables);
        }
        catch (Exception error) when (error is FormatException or ArgumentException or InvalidOperationException)
        {
            throw new InputException(
                new(Variable),
                "this is not a connection string for blobs and tables",
                "Copy it from the storage account, or write AccountName=NAME;Identity=workload"
            );
        }
    }

    public string Deployment { get; }

    public TableServiceClient Tables { get; }

    /// <summary>Creates the container if it is missing.</summary>
    public async Task<IBlobStore> Open()
    {
        try
        {
            using var patience = new CancellationTokenSource(FirstContact);
            await new Patience(FirstContact, patience.Token).Through(() =>
                container.CreateIfNotExistsAsync(cancellationToken: patience.Token)
            );
            return new AzureBlobStore(container);
        }
        catch (Exception error) when (CauseOf(error) is { } cause)
        {
            throw new InputException(
                new(Variable),
                $"the storage at {container.Uri.Authority} {cause}",
                "Check the connection string, and that the account is up"
            );
        }
    }

    /// <summary>Null for an error that is not the storage's.</summary>
    public static string? CauseOf(Exception error) =>
        error switch
        {
            RequestFailedException { Status: > 0 } refusal =>
                $"refused the request ({refusal.Status} {refusal.ErrorCode})",
            AuthenticationFailedException => "needs an identity that could not be had",
            RequestFailedException or OperationCanceledException or AggregateException => "does not answer",
            _ => null,
        };

    private static string? Part(string connection, string name)
    {
        foreach (var part in connection.Split(';'))
        {
            var pair = part.Split('=', 2, StringSplitOptions.TrimEntries);
            if (pair is [var key, var value] && key.Equals(name, StringComparison.OrdinalIgnoreCase))
                return value;
        }
        return null;
    }

    private static TokenCredential Credential(string identity, string? clientId) =>
        identity switch
        {
            "workload" => new WorkloadIdentityCredential(),
            "managed" when clientId is null => new ManagedIdentityCredential(ManagedIdentityId.SystemAssigned),
            "managed" => new ManagedIdentityCredential(ManagedIdentityId.FromUserAssignedClientId(clientId)),
            _ => throw new FormatException(),
        };

    private static T WithRetries<T>(T options)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = Retries;
        options.Retry.Delay = TimeSpan.FromSeconds(0.2);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(2);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(15);
        return options;
    }
}
