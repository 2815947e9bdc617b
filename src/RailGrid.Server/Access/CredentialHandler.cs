using System.Security.Claims;
using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authentication;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// Finds out who calls: by the farm's token, a personal one or a sign-in's cookie. Without a token the farm trusts
/// programs on its own machine.
/// </summary>
internal sealed class CredentialHandler(ServerOptions options, UserBook users, SignIns signIns) : IAuthenticationHandler
{
    public const string Scheme = "railgrid";
    private const string Bearer = "Bearer ";
    private HttpContext context = null!;

    private HttpRequest Request => context.Request;

    private string Call => $"{Request.Method} {Request.Path}";

    /// <summary>
    /// A page from elsewhere can make a browser call loopback, under its own origin or a name that it points here.
    /// </summary>
    private bool IsLocal =>
        ServerOptions.IsLoopback(Request.Host.Host)
        && Request.Headers.Origin.All(origin => origin == $"http://{Request.Host}");

    private bool IsFollowedLink =>
        HttpMethods.IsGet(Request.Method)
        && Request.Path.StartsWithSegments($"{Api.Root}/jobs")
        && $"{Request.Headers.Accept}".Contains("text/html", StringComparison.Ordinal);

    public Task InitializeAsync(AuthenticationScheme scheme, HttpContext context)
    {
        this.context = context;
        return Task.CompletedTask;
    }

    public async Task<AuthenticateResult> AuthenticateAsync()
    {
        if (await Identify() is not { } caller)
            return AuthenticateResult.NoResult();
        context.Features.Set(caller);
        var roles = Enum.GetValues<Role>().Where(role => role <= caller.Role);
        var identity = new ClaimsIdentity(roles.Select(role => new Claim(ClaimTypes.Role, $"{role}")), Scheme);
        return AuthenticateResult.Success(new(new(identity), Scheme));
    }

    public async Task ChallengeAsync(AuthenticationProperties? properties)
    {
        if (options.Token is null)
            throw Problems.Forbidden("Without a token the farm answers only its own machine.");
        if (Request.Headers.Authorization.Count > 0)
        {
            await Caller.Refused(context, null, "was refused for a wrong token at", Call);
        }
        else if (IsFollowedLink)
        {
            context.Response.Redirect(SignInThenFollow());
            return;
        }
        context.Response.Headers.WWWAuthenticate = "Bearer";
        throw new BadHttpRequestException(
            $"The token is missing, wrong or revoked. Send your own, or the farm's {ServerOptions.TokenVariable}, "
                + "as a bearer token.",
            StatusCodes.Status401Unauthorized
        );
    }

    public async Task ForbidAsync(AuthenticationProperties? properties)
    {
        var caller = context.Features.Get<Caller>()!;
        await Caller.Refused(context, caller.Name, "was refused for lack of a role at", Call);
        throw Problems.Forbidden(
            $"That needs the role of {Access.RoleFor(context).InWords()}, "
                + $"and {caller.Name} is a {caller.Role.InWords()}."
        );
    }

    /// <summary>Hashes are compared, so that not even the length shows in the time taken.</summary>
    private static bool Same(string given, string expected) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(expected))
        );

    private async Task<Caller?> Identify()
    {
        if (options.Token is null)
            return IsLocal ? new Caller(User.Local, Role.Administrator, context) : null;
        var header = $"{Request.Headers.Authorization}";
        if (!header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase))
            return await signIns.CallerOf(context);

        var token = header[Bearer.Length..];
        if (Same(token, options.Token))
            return new Caller(User.Administrator, Role.Administrator, context);
        return await users.Find(token) is (var user, { Name: not null } credential)
            ? new Caller(user.Name, user.Role, context, credential)
            : null;
    }

    /// <summary>
    /// The console, which signs in and then follows the link. It is relative, for the sake of proxies.
    /// </summary>
    private string SignInThenFollow()
    {
        var path = Request.Path.ToUriComponent();
        var toTheTop = string.Concat(Enumerable.Repeat("../", path.Count('/') - 1));
        return $"{toTheTop}#open/{Uri.EscapeDataString(path[(Api.Root.Length + 1)..] + Request.QueryString)}";
    }
}
