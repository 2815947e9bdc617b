using System.Security.Cryptography;
using System.Text;
using RailGrid.Core;

namespace RailGrid.Farm;

/// <summary>
/// A farm's users and their credentials. Every call reads the store, so what one node revokes is revoked on all at
/// once.
/// </summary>
internal sealed class UserBook(IBlobStore store, FarmClock clock)
{
    public const int MostTokens = 100;

    /// <summary>Of one user. A further one ends the oldest.</summary>
    private const int MostSignIns = 200;
    private const string Prefix = "railgrid";
    private const int IdLength = 16;
    private const int SecretDigits = 48;

    public static string HashOf(string secret) => ContentAddressing.Hash(Encoding.UTF8.GetBytes(secret));

    /// <summary>It names its user's record, so that one read checks it.</summary>
    public static string NewSecret(string user) =>
        $"{Prefix}_{User.IdOf(user)}_{RandomNumberGenerator.GetHexString(SecretDigits, lowercase: true)}";

    public async Task<IEnumerable<User>> All() =>
        (await store.LoadAll<User>(User.Folder)).Where(user => !User.IsBuiltIn(user.Name)).OrderBy(user => user.Name);

    public async Task<User?> Named(string name) => User.IsBuiltIn(name) ? null : await store.Load<User>(KeyOf(name));

    /// <summary>Adds a user, or gives one another role.</summary>
    public Task<User> Put(string name, Role role)
    {
        UserNames.Require(name, "the user's name");
        if (User.IsBuiltIn(name) || name != name.Trim())
        {
            throw new InputException(
                new("the user's name"),
                $"'{name}' cannot be a user's",
                "Give their email address"
            );
        }

        return store.Update<User>(KeyOf(name), held => (held ?? new(name, role, clock.Now, [])) with { Role = role });
    }

    /// <summary>Returns whether there was one.</summary>
    public async Task<bool> Remove(string name) => !User.IsBuiltIn(name) && await store.Remove(KeyOf(name));

    /// <summary>Null for a secret that is unknown, revoked or expired.</summary>
    public async Task<(User User, Credential Credential)?> Find(string secret)
    {
        if (secret.Split('_') is not [Prefix, { Length: IdLength } id, _] || !id.All(char.IsAsciiHexDigitLower))
            return null;
        var hash = HashOf(secret);
        var user = await store.Load<User>($"{User.Folder}/{id}");
        var credential = user?.Credentials.FirstOrDefault(own => own.Hash == hash && !own.HasExpired(clock.Now));
        return credential is null ? null : (user!, credential);
    }

    /// <summary>A token takes the place of any that has its name.</summary>
    public Task Grant(string name, Credential credential) => Change(name, user =>
        {
            var kept = user.Credentials.Where(own => !own.HasExpired(clock.Now)).ToLookup(own => own.Name is null);
            var tokens = kept[false].Where(token => token.Name != credential.Name).ToList();
            if (credential.Name is not null && tokens.Count >= MostTokens)
                throw new InputException(new("tokens"), $"{name} has {MostTokens} already", "Revoke one first");
            return user with { Credentials = [.. tokens, .. kept[true].TakeLast(MostSignIns - 1), credential] };
        });

    public Task Revoke(string name, Credential credential) =>
        Change(name, user =>
            user with
            {
                Credentials = [.. user.Credentials.Where(own => own.Hash != credential.Hash)],
            }
        );

    /// <summary>
    /// Ties a user to the first of the provider's people who signs in by their name, since a name can pass to another.
    /// Returns whether this is that person.
    /// </summary>
    public async Task<bool> Recognise(string name, string subject) =>
        (await Change(name, user => user.Subject is null ? user with { Subject = subject } : user)).Subject == subject;

    private static string KeyOf(string name) => $"{User.Folder}/{User.IdOf(name)}";

    /// <summary>The farm's own token has a record only to hold its sign-ins.</summary>
    private Task<User> Change(string name, Func<User, User> change)
    {
        User Missing() =>
            name == User.Administrator
                ? new User(name, Role.Administrator, clock.Now, [])
                : throw new InputException(new("user"), $"there is no user '{name}'", "Add them first");
        return store.Update<User>(KeyOf(name), held => change(held ?? Missing()));
    }
}
