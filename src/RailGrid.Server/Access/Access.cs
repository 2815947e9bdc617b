using Microsoft.AspNetCore.Authorization;
using Microsoft.Extensions.DependencyInjection;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// Who may call what. Unless a route says otherwise, a viewer may read it and a planner may change it.
/// </summary>
internal static class Access
{
    public static void AddTo(IServiceCollection services, ServerOptions options)
    {
        services
            .AddSingleton(options)
            .AddSingleton<UserBook>()
            .AddSingleton<AuditLog>()
            .AddSingleton<SignIns>()
            .AddAuthenticationCore(schemes =>
            {
                schemes.AddScheme<CredentialHandler>(CredentialHandler.Scheme, displayName: null);
                schemes.DefaultScheme = CredentialHandler.Scheme;
            })
            .AddAuthorizationBuilder()
            .SetFallbackPolicy(new AuthorizationPolicyBuilder().RequireAssertion(HasTheRole).Build());
        options.Provider?.AddTo(services);
    }

    public static void Use(IApplicationBuilder app, ServerOptions options)
    {
        app.Use(ProtectAnswer);
        options.Provider?.Use(app);
        app.UseAuthentication().UseAuthorization();
    }

    public static T Needs<T>(this T route, Role role)
        where T : IEndpointConventionBuilder => route.WithMetadata(new NeededRole(role));

    public static Role RoleFor(HttpContext context) =>
        context.GetEndpoint()?.Metadata.GetMetadata<NeededRole>()?.Role
        ?? (HttpMethods.IsGet(context.Request.Method) ? Role.Viewer : Role.Planner);

    public static string InWords(this Role role) => $"{role}".ToLowerInvariant();

    private static bool HasTheRole(AuthorizationHandlerContext asked) =>
        asked.User.IsInRole($"{RoleFor((HttpContext)asked.Resource!)}");

    private static Task ProtectAnswer(HttpContext context, RequestDelegate next)
    {
        var headers = context.Response.Headers;
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        return next(context);
    }

    private sealed record NeededRole(Role Role);
}
