using System.Buffers.Text;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.JsonWebTokens;
using Microsoft.IdentityModel.Tokens;

namespace RailGrid.Tests;

/// <summary>
/// An OpenID Connect provider on loopback, with the code flow and PKCE. It asks nobody for a password.
/// </summary>
internal sealed class LoopbackProvider : IAsyncDisposable
{
    public const string Client = "railgrid";
    public const string Secret = "the-clients-secret";
    private readonly RsaSecurityKey key = new(RSA.Create(2048)) { KeyId = "1" };
    private readonly Dictionary<string, (string Nonce, string Challenge)> codes = [];
    private readonly WebApplication app;

    public LoopbackProvider()
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.WebHost.UseKestrelCore().UseUrls("http://127.0.0.1:0");
        builder.Services.AddRoutingCore();
        app = builder.Build();
        app.MapGet("/.well-known/openid-configuration", Describe);
        app.MapGet("/keys", Keys);
        app.MapGet("/authorize", Authorize);
        app.MapPost("/token", Redeem);
        app.StartAsync().GetAwaiter().GetResult();
    }

    public string Url => app.Urls.First();

    /// <summary>What its tokens say, over the usual.</summary>
    public Dictionary<string, object> Claims { get; set; } = [];

    /// <summary>It signs with a key that it has not published.</summary>
    public bool Forges { get; set; }

    public ValueTask DisposeAsync() => app.DisposeAsync();

    private Dictionary<string, string> Describe() =>
        new()
        {
            ["issuer"] = Url,
            ["jwks_uri"] = $"{Url}/keys",
            ["authorization_endpoint"] = $"{Url}/authorize",
            ["token_endpoint"] = $"{Url}/token",
        };

    private object Keys()
    {
        var published = key.Rsa.ExportParameters(includePrivateParameters: false);
        var modulus = Base64Url.EncodeToString(published.Modulus);
        var exponent = Base64Url.EncodeToString(published.Exponent);
        return new
        {
            Keys = new[]
            {
                new
                {
                    Kty = "RSA",
                    Kid = key.KeyId,
                    N = modulus,
                    E = exponent,
                },
            },
        };
    }

    private IResult Authorize(HttpRequest request)
    {
        var asked = request.Query;
        var code = $"{Guid.NewGuid():N}";
        codes[code] = (asked["nonce"]!, asked["code_challenge"]!);
        return Results.Redirect($"{asked["redirect_uri"]}?code={code}&state={asked["state"]}");
    }

    private async Task<IResult> Redeem(HttpRequest request)
    {
        var form = await request.ReadFormAsync();
        var proof = Base64Url.EncodeToString(SHA256.HashData(Encoding.ASCII.GetBytes($"{form["code_verifier"]}")));
        if (
            !codes.Remove(form["code"]!, out var issued)
            || issued.Challenge != proof
            || form["client_secret"] != Secret
        )
        {
            return Results.BadRequest(new { Error = "invalid_grant" });
        }

        var claims = new Dictionary<string, object>
        {
            ["iss"] = Url,
            ["aud"] = Client,
            ["sub"] = "1",
            ["nonce"] = issued.Nonce,
        };
        foreach (var (name, value) in Claims)
            claims[name] = value;
        var signer = Forges ? new RsaSecurityKey(RSA.Create(2048)) { KeyId = key.KeyId } : key;
        var token = new JsonWebTokenHandler().CreateToken(
            new SecurityTokenDescriptor
            {
                Claims = claims,
                SigningCredentials = new(signer, SecurityAlgorithms.RsaSha256),
            }
        );
        return Results.Json(
            new Dictionary<string, string>
            {
                ["id_token"] = token,
                ["access_token"] = "unused",
                ["token_type"] = "Bearer",
            }
        );
    }
}
