using System.Text;

namespace RailGrid.Server;

/// <summary>
/// The web console's files. They hold no data, and are served without the token, since they are what asks for it.
/// </summary>
internal static class ConsolePages
{
    private const string Prefix = "console/";
    private const string Policy = "default-src 'self'; img-src 'self' data:; base-uri 'none'; frame-ancestors 'none'";

    public static void Map(IEndpointRouteBuilder routes, ServerOptions options)
    {
        var withAToken = options.Provider is null ? "yes" : "provider";
        var signIn = options.Token is null ? "no" : withAToken;
        var assembly = typeof(ConsolePages).Assembly;
        var resources = assembly.GetManifestResourceNames();
        foreach (var name in resources.Where(name => name.StartsWith(Prefix, StringComparison.Ordinal)))
        {
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            var text = reader.ReadToEnd().Replace("{{sign-in}}", signIn);
            routes
                .MapGet(name == $"{Prefix}index.html" ? "/" : $"/{name}", (HttpResponse response) =>
                {
                    response.Headers.ContentSecurityPolicy = Policy;
                    return Results.Text(text, MediaTypes.Of(name), Encoding.UTF8);
                })
                .AllowAnonymous()
                .ExcludeFromDescription();
        }
    }
}
