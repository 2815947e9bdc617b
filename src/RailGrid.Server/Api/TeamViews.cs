using RailGrid.Farm;

namespace RailGrid.Server;

/// <param name="OnlyReads">The call had no more than a token's cookie.</param>
/// <param name="CanHaveTokens">False for the farm's own token, and without one.</param>
internal sealed record SessionView(string User, string Role, bool OnlyReads, bool CanHaveTokens);

/// <param name="HasSignedIn">Through the provider.</param>
internal sealed record UserView(string Name, string Role, DateTimeOffset Added, int Tokens, bool HasSignedIn)
{
    public static UserView Of(User user) =>
        new(
            user.Name,
            user.Role.InWords(),
            user.Added,
            user.Credentials.Count(own => own.Name is not null),
            user.Subject is not null
        );
}

/// <param name="Token">Only when it is made. The farm does not keep it.</param>
internal sealed record TokenView(string Name, DateTimeOffset Made, DateTimeOffset? Expires, string? Token = null);

internal sealed record AuditView(
    DateTimeOffset Time,
    string? User,
    string Action,
    string Target,
    string Address,
    string? ForwardedFor
)
{
    public static AuditView Of(AuditEntry entry) =>
        new(entry.Time, entry.User, entry.Action, entry.Target, entry.Address, entry.ForwardedFor);
}

internal sealed record UserBody(string Role);

/// <param name="Days">After which it expires. Without them it lasts until it is revoked.</param>
internal sealed record TokenBody(int? Days = null);
