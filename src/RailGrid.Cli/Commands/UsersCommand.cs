using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class UsersCommand
{
    private const string Example = "users add timetables@example.org --role planner";
    private static readonly Argument<string> Name = new("NAME")
    {
        Description = "The user's name. With OpenID Connect, usually their email address.",
    };
    private static readonly Option<string> Given = new Option<string>("--role")
    {
        Description = "A viewer reads, a planner also plans, and an administrator may do anything.",
        Required = true,
    }.AcceptOnlyFromAmong([.. Enum.GetValues<Role>().Select(Access.InWords)]);

    public static Command Create() =>
        new("users", ScenarioOptions.Describe("Says who may use a shared farm. It is for administrators.", Example))
        {
            FarmOptions.Create("add", "Adds a user, or gives one another role.", Example, [Name, Given], Add),
            FarmOptions.Create("list", "Lists users.", "users list", [ScenarioOptions.Json], List),
            FarmOptions.Create(
                "remove",
                "Removes a user, and ends their tokens and sign-ins. What they made stays.",
                "users remove timetables@example.org",
                [Name],
                Remove
            ),
        };

    public static string RouteOf(string user)
    {
        UserNames.Require(user, "the user's name");
        return RemoteFarm.Route("users", user);
    }

    private static async Task<int> Add(RemoteFarm farm, ParseResult parsed)
    {
        var body = new UserBody(parsed.GetRequiredValue(Given));
        var user = await farm.Send<UserView>(HttpMethod.Put, RouteOf(parsed.GetRequiredValue(Name)), body);
        Terminal.Result($"{user.Name} has the role of {user.Role}.");
        return ExitCode.Done;
    }

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var users = await farm.Get<UserView[]>("users");
        var rows = users.Select(
            string[] (user) => [user.Name, user.Role, $"{user.Tokens}", FarmOptions.When(user.Added)]
        );
        return FarmOptions.Print(parsed, users, ["name", "role", "tokens", "added"], rows, "There are no users.");
    }

    private static async Task<int> Remove(RemoteFarm farm, ParseResult parsed)
    {
        var name = parsed.GetRequiredValue(Name);
        await farm.Delete(RouteOf(name));
        Terminal.Result($"Removed {name}.");
        return ExitCode.Done;
    }
}
