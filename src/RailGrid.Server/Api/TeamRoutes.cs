using Microsoft.AspNetCore.Http.HttpResults;
using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>Signing in, users, their tokens, and the audit log.</summary>
internal static class TeamRoutes
{
    private const int MostDaysOfAudit = 366;

    public static void Map(RouteGroupBuilder api)
    {
        api.MapGet("sign-in", SignInProvider.Begin)
            .AllowAnonymous()
            .WithSummary("Sends a browser to sign in by OpenID Connect.");
        var session = api.MapGroup(SignIns.Route).Needs(Role.Viewer);
        session.MapGet("", Show).WithSummary("Says who the caller is.");
        session
            .MapPost("", (Caller caller, SignIns signIns) => signIns.OpenForLinks(caller))
            .WithSummary("Sets a cookie with which a browser can follow links to results.");
        session
            .MapDelete("", (HttpContext context, SignIns signIns) => signIns.Close(context))
            .WithSummary("Ends the sign-in of the cookie, on the server too.");

        var users = api.MapGroup("users").Needs(Role.Administrator);
        users.MapGet("", async (UserBook book) => (await book.All()).Select(UserView.Of)).WithSummary("Lists users.");
        users.MapPut("{user}", PutUser).WithSummary("Adds a user, or gives one another role.");
        users.MapDelete("{user}", RemoveUser).WithSummary("Removes a user, with their tokens and sign-ins.");

        var tokens = api.MapGroup("users/{user}/tokens").Needs(Role.Viewer);
        tokens.MapGet("", ListTokens).WithSummary("Lists a user's tokens, for them or for an administrator.");
        tokens
            .MapPut("{name}", PutToken)
            .WithSummary("Makes a token, in place of any of that name, and shows it once.");
        tokens.MapDelete("{name}", RevokeToken).WithSummary("Revokes a token.");

        api.MapGet("audit", Audit).Needs(Role.Administrator).WithSummary("Lists who did what, newest first.");
    }

    private static SessionView Show(Caller caller) =>
        new(caller.Name, caller.Role.InWords(), caller.OnlyReads, !User.IsBuiltIn(caller.Name));

    private static async Task<UserView> PutUser(
        string user,
        UserBody body,
        UserBook book,
        ServerOptions options,
        Caller caller
    )
    {
        if (options.Token is null)
        {
            throw Problems.Conflict(
                $"Without {ServerOptions.TokenVariable} everyone on this machine is an administrator. "
                    + "Start the farm with it, and then add users."
            );
        }
        var roles = Enum.GetValues<Role>().ToDictionary(Access.InWords);
        if (!roles.TryGetValue(body.Role, out var role))
        {
            throw new InputException(
                new("role"),
                $"'{body.Role}' is not a role",
                $"Give {string.Join(", ", roles.Keys)}"
            );
        }

        var stored = await book.Put(user, role);
        await caller.Did($"gave the role of {body.Role} to", stored.Name);
        return UserView.Of(stored);
    }

    private static async Task<NoContent> RemoveUser(string user, UserBook book, Caller caller)
    {
        if (!await book.Remove(user))
            throw Problems.NotFound($"user '{user}'");
        await caller.Did("removed user", user);
        return TypedResults.NoContent();
    }

    private static async Task<User> Holder(string user, UserBook book, Caller caller)
    {
        await caller.RequireOwn(user, $"the tokens of {user}");
        return await book.Named(user) ?? throw Problems.NotFound($"user '{user}'. Only named users have tokens");
    }

    private static async Task<IEnumerable<TokenView>> ListTokens(string user, UserBook book, Caller caller) =>
        from token in (await Holder(user, book, caller)).Credentials
        where token.Name is not null
        select new TokenView(token.Name!, token.Made, token.Expires);

    private static async Task<TokenView> PutToken(
        string user,
        string name,
        TokenBody? body,
        UserBook book,
        Caller caller,
        FarmClock clock
    )
    {
        var holder = await Holder(user, book, caller);
        UserNames.Require(name, "the token's name");
        if (body?.Days is < 1 or > Api.MostDays)
            throw new InputException(new("days"), $"{body.Days} is out of range", $"Give 1 to {Api.MostDays}");
        var secret = UserBook.NewSecret(holder.Name);
        DateTimeOffset? wanted = body?.Days is { } days ? clock.Now.AddDays(days) : null;

        // A token that is to expire must not be a way to one that does not.
        var latest = caller.Credential is { Name: not null } own ? own.Expires : null;
        var token = new Credential(UserBook.HashOf(secret), name, clock.Now, new[] { wanted, latest }.Min());
        await book.Grant(holder.Name, token);
        await caller.Did("made token", $"{name} of {holder.Name}");
        return new TokenView(name, token.Made, token.Expires, secret);
    }

    private static async Task<NoContent> RevokeToken(string user, string name, UserBook book, Caller caller)
    {
        var holder = await Holder(user, book, caller);
        var token = Array.Find(holder.Credentials, own => own.Name == name)
            ?? throw Problems.NotFound($"token '{name}'");
        await book.Revoke(holder.Name, token);
        await caller.Did("revoked token", $"{name} of {holder.Name}");
        return TypedResults.NoContent();
    }

    private static async Task<IEnumerable<AuditView>> Audit(
        AuditLog log,
        FarmClock clock,
        string? until,
        int days = 30,
        int skip = 0,
        int take = 100
    )
    {
        if (days is < 1 or > MostDaysOfAudit)
            throw new InputException(new("days"), $"{days} is out of range", $"Give 1 to {MostDaysOfAudit}");
        var last = until is null
            ? DateOnly.FromDateTime(clock.Now.UtcDateTime)
            : Dates.ParseOption(until, new("until"));
        var entries = await log.Read(
            last,
            Math.Min(days, last.DayNumber),
            Math.Max(0, skip),
            Math.Clamp(take, 1, Api.MostListed)
        );
        return entries.Select(AuditView.Of);
    }
}
