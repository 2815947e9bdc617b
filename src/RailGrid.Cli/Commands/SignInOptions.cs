using System.CommandLine;
using RailGrid.Core;
using RailGrid.Server;

namespace RailGrid.Cli;

/// <summary>The options of <c>serve</c> for OpenID Connect.</summary>
internal static class SignInOptions
{
    private static readonly Option<string> Authority = new("--oidc-authority")
    {
        Description = "The OpenID Connect provider with which people sign in.",
        HelpName = "URL",
    };
    private static readonly Option<string> Client = new("--oidc-client")
    {
        Description = $"The farm's client id there. {SignInProvider.SecretVariable} holds its secret.",
        HelpName = "ID",
    };
    private static readonly Option<string> NameClaim = new("--oidc-name-claim")
    {
        Description = $"The claim that holds a user's name. Default: {SignInProvider.UsualNameClaim}.",
        HelpName = "CLAIM",
    };
    private static readonly Option<string> PublicUrl = new("--public-url")
    {
        Description = "The console's address in a browser, to which the provider sends people back.",
        HelpName = "URL",
    };

    public static Option<string>[] All => [Authority, Client, NameClaim, PublicUrl];

    /// <summary>Null if none of them is given.</summary>
    public static SignInProvider? Provider(ParseResult parsed)
    {
        if (All.All(option => parsed.GetValue(option) is null))
            return null;
        return new SignInProvider(
            Address(parsed, Authority),
            Required(parsed, Client),
            FarmOptions.Variable(SignInProvider.SecretVariable),
            parsed.GetValue(NameClaim) ?? SignInProvider.UsualNameClaim,
            Address(parsed, PublicUrl)
        );
    }

    private static string Required(ParseResult parsed, Option<string> option) =>
        parsed.GetValue(option) is { Length: > 0 } value
            ? value
            : throw new InputException(
                new(option.Name),
                "signing in by OpenID Connect needs it",
                $"Give {Authority.Name}, {Client.Name} and {PublicUrl.Name} together"
            );

    private static Uri Address(ParseResult parsed, Option<string> option) =>
        Uri.TryCreate(Required(parsed, option), UriKind.Absolute, out var address)
        && address is { Scheme: "https" } or { Scheme: "http", IsLoopback: true }
        && address is { Query: "", Fragment: "", UserInfo: "" }
            ? address
            : throw new InputException(
                new(option.Name),
                "this is not an address at which it is safe to sign in",
                "Give one that starts with https://, or with http:// on loopback"
            );
}
