using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// Browsers' sign-ins. Each is a secret in a cookie, and is kept on the server, so that it can be ended there.
/// </summary>
internal sealed class SignIns(ServerOptions options, UserBook users, FarmClock clock)
{
    public const string Route = "session";

    /// <summary>A form or a script of another site cannot send it, so a cookie changes nothing without it.</summary>
    public const string OwnPageHeader = "X-RailGrid-Console";
    private const string Cookie = "railgrid";
    private static readonly TimeSpan Lasts = TimeSpan.FromHours(12);

    /// <summary>Null if the request has no cookie that counts for it.</summary>
    public async Task<Caller?> CallerOf(HttpContext context)
    {
        var request = context.Request;
        if (await Holder(context) is not { } caller)
            return null;
        var signsOut = HttpMethods.IsDelete(request.Method) && request.Path == $"{Api.Root}/{Route}";
        var mayChange = !caller.OnlyReads && request.Headers.ContainsKey(OwnPageHeader);
        return HttpMethods.IsGet(request.Method) || signsOut || mayChange ? caller : null;
    }

    /// <summary>For someone whom the provider has vouched for.</summary>
    public Task Open(Caller caller) => Open(caller, openedBy: _ => null);

    /// <summary>A link cannot carry a token, so the console opens reports with a cookie.</summary>
    public async Task OpenForLinks(Caller caller)
    {
        if (options.Token is not null && (await Holder(caller.Context))?.Name != caller.Name)
            await Open(caller, openedBy: secret => caller.Credential?.Hash ?? SealOfTheFarmsToken(secret));
    }

    public async Task Close(HttpContext context)
    {
        if (await Holder(context) is { } caller)
        {
            await users.Revoke(caller.Name, caller.Credential!);
            await caller.Did("signed out of", "the console");
        }
        context.Response.Cookies.Delete(Cookie, CookieOptions(context.Request));
    }

    /// <summary>
    /// With no path, a browser takes that of the route which set it, under whatever prefix a proxy gives it.
    /// </summary>
    private static CookieOptions CookieOptions(HttpRequest request) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Path = null,
            Secure = request.IsHttps || $"{request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
        };

    /// <summary>The secret is not stored, so the store gives no way to guess at the token.</summary>
    private string SealOfTheFarmsToken(string secret) => UserBook.HashOf($"{secret} {options.Token}");

    private async Task Open(Caller caller, Func<string, string?> openedBy)
    {
        var secret = UserBook.NewSecret(caller.Name);
        var now = clock.Now;
        await users.Grant(
            caller.Name,
            new Credential(UserBook.HashOf(secret), null, now, now + Lasts, openedBy(secret))
        );
        await caller.Did("signed in to", "the console");
        caller.Context.Response.Cookies.Append(Cookie, secret, CookieOptions(caller.Context.Request));
    }

    private async Task<Caller?> Holder(HttpContext context)
    {
        if (context.Request.Cookies[Cookie] is not { } secret)
            return null;
        if (await users.Find(secret) is not (var user, { Name: null } signIn))
            return null;
        var stands =
            signIn.OpenedBy is null
            || signIn.OpenedBy == SealOfTheFarmsToken(secret)
            || user.Credentials.Any(token => token.Hash == signIn.OpenedBy && !token.HasExpired(clock.Now));
        return stands ? new Caller(user.Name, user.Role, context, signIn) : null;
    }
}
