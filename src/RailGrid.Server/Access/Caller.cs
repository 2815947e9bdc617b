using Microsoft.Extensions.DependencyInjection;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>Who has made a request. Any route can take one.</summary>
/// <param name="Credential">Null for the farm's own token, and without one.</param>
internal sealed record Caller(string Name, Role Role, HttpContext Context, Credential? Credential = null)
{
    /// <summary>A cookie that was had with a token only reads, and leaves the rest to the token.</summary>
    public bool OnlyReads => Credential?.OpenedBy is not null;

    public static ValueTask<Caller?> BindAsync(HttpContext context) => new(context.Features.Get<Caller>());

    /// <summary>Enters a request that was refused in the audit log.</summary>
    /// <param name="name">As far as it is known.</param>
    public static Task Refused(HttpContext context, string? name, string action, string target) =>
        Audit(context, name, action, target, isRefusal: true);

    /// <summary>Enters a change in the audit log.</summary>
    public Task Did(string action, string target) => Audit(Context, Name, action, target, isRefusal: false);

    /// <param name="maker">Null for what an earlier release stored, which is everybody's.</param>
    public bool Owns(string? maker) => Role == Role.Administrator || maker is null || User.AreSame(maker, Name);

    /// <param name="what">Such as "job 3f9c".</param>
    public async Task RequireOwn(string? maker, string what)
    {
        if (Owns(maker))
            return;
        await Refused(Context, Name, "was refused another user's", what);
        throw Problems.Forbidden($"Only {maker} or an administrator may do that to {what}.");
    }

    private static Task Audit(HttpContext context, string? name, string action, string target, bool isRefusal)
    {
        const int Longest = 300;
        static string Cut(string text) => text[..Math.Min(text.Length, Longest)];
        var services = context.RequestServices;
        var forwarded = context.Request.Headers["X-Forwarded-For"];
        var entry = new AuditEntry(
            services.GetRequiredService<FarmClock>().Now,
            name is null ? null : Cut(name),
            action,
            Cut(target),
            $"{context.Connection.RemoteIpAddress}",
            forwarded.Count == 0 ? null : Cut($"{forwarded}")
        );
        return services.GetRequiredService<AuditLog>().Add(entry, isRefusal);
    }
}
