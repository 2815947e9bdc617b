using System.Security.Claims;
using Microsoft.AspNetCore.Authentication;
using Microsoft.AspNetCore.Authentication.OpenIdConnect;
using Microsoft.AspNetCore.DataProtection;
using Microsoft.AspNetCore.DataProtection.KeyManagement;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.IdentityModel.Protocols.OpenIdConnect;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// Sign-in by OpenID Connect. The provider says who someone is, and the farm's own list of users what they may do.
/// </summary>
/// <param name="NameClaim">The claim that holds a user's name on the farm.</param>
/// <param name="PublicUrl">The console's address as browsers know it, which a proxy hides from the farm.</param>
internal sealed record SignInProvider(Uri Authority, string Client, string? Secret, string NameClaim, Uri PublicUrl)
{
    public const string SecretVariable = "RAILGRID_OIDC_SECRET";
    public const string UsualNameClaim = "email";
    public const string Callback = $"{Api.Root}/signed-in";
    private const string Verified = "email_verified";

    public static async Task Begin(HttpContext context, ServerOptions options)
    {
        if (options.Provider is not { } provider)
            throw Problems.NotFound("sign-in provider for this farm. Use a token");
        try
        {
            await context.ChallengeAsync(OpenIdConnectDefaults.AuthenticationScheme);
        }
        catch (InvalidOperationException error) when (error.InnerException is not null)
        {
            throw new OutageException($"the sign-in provider at {provider.Authority} does not answer as one");
        }
    }

    public void AddTo(IServiceCollection services)
    {
        services.AddDataProtection().SetApplicationName(nameof(RailGrid));
        services
            .AddOptions<KeyManagementOptions>()
            .Configure<IBlobStore>((keys, store) => keys.XmlRepository = new StoredKeys(store));
        services.AddAuthentication().AddOpenIdConnect(Configure);
    }

    public void Use(IApplicationBuilder app) =>
        app.Use(
            (context, next) =>
            {
                context.Request.Scheme = PublicUrl.Scheme;
                context.Request.Host = HostString.FromUriComponent(PublicUrl.Authority);
                context.Request.PathBase = PathString.FromUriComponent(PublicUrl.AbsolutePath.TrimEnd('/'));
                return next(context);
            }
        );

    private static void GoToConsole(HandleRequestContext<RemoteAuthenticationOptions> step, string page)
    {
        step.Response.Redirect($"{step.Request.PathBase}/{page}");
        step.HandleResponse();
    }

    private static async Task Refuse(RemoteFailureContext step)
    {
        await Caller.Refused(step.HttpContext, null, "was refused a sign-in:", $"{step.Failure?.Message}");
        GoToConsole(step, "#refused/failed");
    }

    private void Configure(OpenIdConnectOptions oidc)
    {
        oidc.Authority = Authority.OriginalString;
        oidc.RequireHttpsMetadata = !Authority.IsLoopback;
        oidc.BackchannelHttpHandler = new SocketsHttpHandler { UseProxy = !Authority.IsLoopback };
        oidc.ClientId = Client;
        oidc.ClientSecret = Secret;
        oidc.CallbackPath = Callback;
        oidc.SignedOutCallbackPath = default;
        oidc.RemoteSignOutPath = default;
        oidc.ResponseType = OpenIdConnectResponseType.Code;

        // The answer then comes as a plain link, which a browser sends these cookies with.
        oidc.ResponseMode = OpenIdConnectResponseMode.Query;
        foreach (var cookie in new[] { oidc.CorrelationCookie, oidc.NonceCookie })
        {
            cookie.SameSite = SameSiteMode.Lax;
            cookie.SecurePolicy = CookieSecurePolicy.SameAsRequest;
        }

        oidc.Scope.Add(OpenIdConnectScope.Email);
        oidc.MapInboundClaims = false;
        oidc.GetClaimsFromUserInfoEndpoint = true;
        oidc.ClaimActions.MapUniqueJsonKey(NameClaim, NameClaim);
        oidc.ClaimActions.MapUniqueJsonKey(Verified, Verified);
        oidc.Events.OnTicketReceived = Admit;
        oidc.Events.OnRemoteFailure = Refuse;
    }

    private async Task Admit(TicketReceivedContext step)
    {
        var context = step.HttpContext;
        var person = step.Principal!;
        var name = person.FindFirstValue(NameClaim);
        var users = context.RequestServices.GetRequiredService<UserBook>();
        var user = name is null ? null : await users.Named(name);
        if (await Objection(person, user, users) is { } objection)
        {
            await Caller.Refused(context, name, "was refused a sign-in:", objection);
            GoToConsole(step, "#refused/unknown");
            return;
        }
        await context.RequestServices.GetRequiredService<SignIns>().Open(new Caller(user!.Name, user.Role, context));
        GoToConsole(step, "");
    }

    /// <summary>Null if this person is that user.</summary>
    private async Task<string?> Objection(ClaimsPrincipal person, User? user, UserBook users)
    {
        if (user is null)
            return $"no user of this farm is named by the claim '{NameClaim}'";
        if (
            NameClaim == UsualNameClaim
            && bool.TryParse(person.FindFirstValue(Verified), out var isVerified)
            && !isVerified
        )
        {
            return "the provider has not verified the address";
        }

        return await users.Recognise(user.Name, person.FindFirstValue("sub")!)
            ? null
            : "another of the provider's people has signed in by this name before";
    }
}
