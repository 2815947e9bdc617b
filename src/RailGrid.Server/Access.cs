using System.Security.Cryptography;
using System.Text;
using Microsoft.AspNetCore.Authorization;

namespace RailGrid.Server;

/// <summary>Who may call: whoever has the bearer token, or without a token, programs on this machine.</summary>
internal sealed class Access(string? token, TimeProvider time)
{
    private const string Cookie = "railgrid";
    private const string Bearer = "Bearer ";
    private static readonly TimeSpan SessionLasts = TimeSpan.FromHours(12);

    public Task Guard(HttpContext context, RequestDelegate next)
    {
        var request = context.Request;
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        if (context.GetEndpoint()?.Metadata.GetMetadata<IAllowAnonymous>() is not null)
            return next(context);
        if (token is null)
        {
            // A page from elsewhere can make a browser call loopback, under its own origin or a name that it points
            // here.
            var isLocal =
                ServerOptions.IsLoopback(request.Host.Host)
                && request.Headers.Origin.All(origin => origin == $"http://{request.Host}");
            if (isLocal)
                return next(context);
            throw new BadHttpRequestException(
                "Without a token the farm answers only its own machine.",
                StatusCodes.Status403Forbidden
            );
        }
        if (HasToken(request) || (HttpMethods.IsGet(request.Method) && HasSession(request)))
            return next(context);
        if (IsFollowedLink(request))
        {
            context.Response.Redirect(SignInFor(request));
            return Task.CompletedTask;
        }
        headers.WWWAuthenticate = "Bearer";
        throw new BadHttpRequestException(
            $"The token is missing or wrong. Send the farm's {ServerOptions.TokenVariable} as a bearer token.",
            StatusCodes.Status401Unauthorized
        );
    }

    /// <summary>
    /// A link cannot carry a header, so the console opens reports with a cookie. It expires, allows only reading, and
    /// does not hold the token.
    /// </summary>
    public void OpenSession(HttpContext context) =>
        context.Response.Cookies.Append(
            Cookie,
            Sealed((time.GetUtcNow() + SessionLasts).ToUnixTimeSeconds()),
            CookieOptions(context.Request)
        );

    public static void CloseSession(HttpContext context) =>
        context.Response.Cookies.Delete(Cookie, CookieOptions(context.Request));

    private static bool IsFollowedLink(HttpRequest request) =>
        HttpMethods.IsGet(request.Method)
        && request.Path.StartsWithSegments($"{Api.Root}/jobs")
        && request.Headers.Authorization.Count == 0
        && $"{request.Headers.Accept}".Contains("text/html", StringComparison.Ordinal);

    /// <summary>
    /// The console, which signs in and then follows the link. It is relative, for the sake of proxies.
    /// </summary>
    private static string SignInFor(HttpRequest request)
    {
        var path = request.Path.ToUriComponent();
        var toTheTop = string.Concat(Enumerable.Repeat("../", path.Count('/') - 1));
        return $"{toTheTop}#open/{Uri.EscapeDataString(path[(Api.Root.Length + 1)..] + request.QueryString)}";
    }

    private static CookieOptions CookieOptions(HttpRequest request) =>
        new()
        {
            HttpOnly = true,
            SameSite = SameSiteMode.Strict,
            Path = Api.Root,
            Secure = $"{request.Headers.Origin}".StartsWith("https:", StringComparison.Ordinal),
        };

    /// <summary>Hashes are compared, so that not even the length shows in the time taken.</summary>
    private static bool Same(string given, string expected) =>
        CryptographicOperations.FixedTimeEquals(
            SHA256.HashData(Encoding.UTF8.GetBytes(given)),
            SHA256.HashData(Encoding.UTF8.GetBytes(expected))
        );

    private bool HasToken(HttpRequest request)
    {
        var header = $"{request.Headers.Authorization}";
        return header.StartsWith(Bearer, StringComparison.OrdinalIgnoreCase) && Same(header[Bearer.Length..], token!);
    }

    private bool HasSession(HttpRequest request) =>
        request.Cookies[Cookie] is { } cookie
        && long.TryParse(cookie.Split('.')[0], out var until)
        && until > time.GetUtcNow().ToUnixTimeSeconds()
        && Same(cookie, Sealed(until));

    /// <summary>A session's end, and a signature of it that only the token can make.</summary>
    private string Sealed(long until)
    {
        var key = Encoding.UTF8.GetBytes(token ?? "");
        var signature = HMACSHA256.HashData(key, Encoding.UTF8.GetBytes($"session until {until}"));
        return $"{until}.{Convert.ToHexStringLower(signature)}";
    }
}
