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

    /// <summary>About ten minutes of them. Work waits meanwhile, and nothing is lost.</summary>
    private const int BlobRetries = 300;
    private static readonly TimeSpan FirstContact = TimeSpan.FromSeconds(20);
    private readonly BlobContainerClient container;

    /// <param name="deployment">
    /// Names the container and the cluster, so that several farms can share an account.
    /// </param>
    public StorageAccount(string connection, string deployment)
    {
        Deployment = deployment;
        var blobs = Patient(new BlobClientOptions(), BlobRetries);
        var tables = Patient(new TableClientOptions(), 3);
        string? Part(string name) =>
            connection
                .Split(';')
                .Select(part => part.Split('=', 2, StringSplitOptions.TrimEntries))
                .FirstOrDefault(pair => pair.Length == 2 && pair[0].Equals(name, StringComparison.OrdinalIgnoreCase))
                ?[1];
        try
        {
            if (Part("Identity") is not { } identity)
            {
                container = new BlobContainerClient(connection, deployment, blobs);
                Tables = new TableServiceClient(connection, tables);
                return;
            }
            TokenCredential credential = identity switch
            {
                "workload" => new WorkloadIdentityCredential(),
                "managed" => new ManagedIdentityCredential(
                    Part("ClientId") is { } id
                        ? ManagedIdentityId.FromUserAssignedClientId(id)
                        : ManagedIdentityId.SystemAssigned
                ),
                _ => throw new FormatException(),
            };
            Uri Endpoint(string service) =>
                new(
                    $"https://{Part("AccountName") ?? throw new FormatException()}.{service}.{Part("EndpointSuffix") ?? "core.windows.net"}"
                );
            container = new BlobServiceClient(Endpoint("blob"), credential, blobs).GetBlobContainerClient(deployment);
            Tables = new TableServiceClient(Endpoint("table"), credential, tables);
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
            await container.CreateIfNotExistsAsync(cancellationToken: patience.Token);
            return new AzureBlobStore(container);
        }
        catch (Exception error)
            when (error
                    is RequestFailedException
                        or OperationCanceledException
                        or AggregateException
                        or AuthenticationFailedException
            )
        {
            var cause =
                error is RequestFailedException { Status: > 0 } refusal
                    ? $"refused the request ({refusal.Status} {refusal.ErrorCode})"
                : error is AuthenticationFailedException ? "needs an identity that could not be had"
                : "does not answer";
            throw new InputException(
                new(Variable),
                $"the storage at {container.Uri.Authority} {cause}",
                "Check the connection string, and that the account is up"
            );
        }
    }

    private static T Patient<T>(T options, int retries)
        where T : ClientOptions
    {
        options.Retry.MaxRetries = retries;
        options.Retry.Delay = TimeSpan.FromSeconds(0.2);
        options.Retry.MaxDelay = TimeSpan.FromSeconds(2);
        options.Retry.NetworkTimeout = TimeSpan.FromSeconds(15);
        return options;
    }
}
