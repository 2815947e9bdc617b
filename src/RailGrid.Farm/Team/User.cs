using System.Text.Json.Serialization;

namespace RailGrid.Farm;

/// <summary>Each may do all that those before it may.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<Role>))]
internal enum Role
{
    Viewer,
    Planner,
    Administrator,
}

/// <summary>A personal token, or a browser's sign-in. The secret itself is never stored.</summary>
/// <param name="Hash">Of the secret.</param>
/// <param name="Name">Of a token. Null for a sign-in.</param>
/// <param name="OpenedBy">Of a sign-in with a token: tells which, since it ends when that does.</param>
internal sealed record Credential(
    string Hash,
    string? Name,
    DateTimeOffset Made,
    DateTimeOffset? Expires,
    string? OpenedBy = null
)
{
    public bool HasExpired(DateTimeOffset now) => Expires <= now;
}

/// <summary>Someone who may use the farm. Their credentials are kept with them, and so go when they do.</summary>
/// <param name="Subject">Who they are to the sign-in provider, from their first sign-in on.</param>
internal sealed record User(
    string Name,
    Role Role,
    DateTimeOffset Added,
    Credential[] Credentials,
    string? Subject = null,
    int Format = Records.Format
) : IRecord
{
    public const string Folder = "users";

    /// <summary>Whoever has the farm's own token.</summary>
    public const string Administrator = "administrator";

    /// <summary>Whoever calls a farm that has no token, from its own machine.</summary>
    public const string Local = "local";

    /// <summary>Letter case does not tell users apart, since providers differ in how they write an address.</summary>
    public static string IdOf(string name) => ContentAddressing.ShortHash(name.ToLowerInvariant());

    public static bool AreSame(string name, string other) => IdOf(name) == IdOf(other);

    public static bool IsBuiltIn(string name) => AreSame(name, Administrator) || AreSame(name, Local);
}
