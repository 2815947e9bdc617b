using System.Net;
using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

internal enum ServerRole
{
    All,
    Api,
    Worker,
}

/// <param name="Bytes">Of one request.</param>
/// <param name="UnpackedBytes">Of all that one request's archives hold.</param>
internal sealed record UploadLimits(long Bytes, long UnpackedBytes);

/// <summary>How one <c>railgrid serve</c> runs.</summary>
/// <param name="State">The folder of a farm without a storage account.</param>
/// <param name="Token">Null only on loopback.</param>
internal sealed record ServerOptions(
    ServerRole Role,
    string[] Urls,
    string State,
    string? Token,
    FarmNode Node,
    QueueLimits Queue,
    UploadLimits Uploads
)
{
    public const string TokenVariable = "RAILGRID_TOKEN";
    public const string DefaultUrl = "http://127.0.0.1:8080";

    /// <summary>Null if people sign in with tokens alone.</summary>
    public SignInProvider? Provider { get; init; }

    public static bool IsLoopback(string host) =>
        host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    public static void RequireSendable(string token)
    {
        if (token.Any(letter => letter is < ' ' or > '~'))
        {
            throw new InputException(
                new(TokenVariable),
                "the token has letters that a header cannot carry",
                "Use ASCII letters, digits and punctuation"
            );
        }
    }

    public void Validate()
    {
        if (Role != ServerRole.All && Node.Account is null)
        {
            throw new InputException(
                new("--role"),
                "an api or a worker needs a cluster to join",
                $"Set {StorageAccount.Variable}, or leave --role out"
            );
        }
        if (Token is not null)
            RequireSendable(Token);
        if (Token is null && Provider is not null)
        {
            throw new InputException(
                new("--oidc-authority"),
                "without a token there is no administrator to add the first user",
                $"Set {TokenVariable} to a long random secret"
            );
        }
        var beyond = Array.Find(Urls, url => !IsLoopback(Host(url)));
        if (!IPAddress.IsLoopback(Node.Address))
            beyond ??= $"{Node.Address}";
        if (beyond is not null && Token is null)
        {
            throw new InputException(
                new(beyond),
                "without a token the server listens only on loopback",
                $"Set {TokenVariable} to a long random secret"
            );
        }
    }

    private static string Host(string url)
    {
        // Kestrel takes * and + for every address, and Uri does not.
        var plain = url.Replace("//*", "//0.0.0.0").Replace("//+", "//0.0.0.0");
        if (
            Uri.TryCreate(plain, UriKind.Absolute, out var uri)
            && uri is { Scheme: "http", PathAndQuery: "/", UserInfo: "" }
        )
        {
            return BindingAddress.Parse(url).Host;
        }
        throw new InputException(
            new("--urls"),
            $"'{url}' is not an address to listen on",
            $"Write it as {DefaultUrl}; for https, put a proxy or an ingress in front"
        );
    }
}
