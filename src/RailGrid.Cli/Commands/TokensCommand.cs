using System.CommandLine;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static class TokensCommand
{
    private const string Example = "tokens add nightly --user timetables@example.org --days 90";
    private static readonly Argument<string> Name = new("NAME") { Description = "What the token is for." };
    private static readonly Option<string> Holder = new("--user")
    {
        Description = "Whose it is, for an administrator. Default: your own.",
        HelpName = "NAME",
    };
    private static readonly Option<int?> Days = new("--days")
    {
        Description = "After which it expires. Default: never.",
        HelpName = "N",
    };

    public static Command Create() =>
        new("tokens", ScenarioOptions.Describe("Keeps personal tokens, with which scripts use a shared farm.", Example))
        {
            FarmOptions.Create(
                "add",
                "Makes a token, in place of any of that name, and prints it this once.",
                Example,
                [Name, Holder, Days],
                Add
            ),
            FarmOptions.Create("list", "Lists tokens.", "tokens list", [Holder, ScenarioOptions.Json], List),
            FarmOptions.Create("revoke", "Ends a token at once.", "tokens revoke nightly", [Name, Holder], Revoke),
        };

    private static async Task<string> RouteOfAll(RemoteFarm farm, ParseResult parsed) =>
        $"{UsersCommand.RouteOf(parsed.GetValue(Holder) ?? (await farm.Get<SessionView>(SignIns.Route)).User)}/tokens";

    private static async Task<string> RouteOfOne(RemoteFarm farm, ParseResult parsed)
    {
        UserNames.Require(parsed.GetRequiredValue(Name), Name.Name);
        return RemoteFarm.Route(await RouteOfAll(farm, parsed), parsed.GetRequiredValue(Name));
    }

    private static async Task<int> Add(RemoteFarm farm, ParseResult parsed)
    {
        var route = await RouteOfOne(farm, parsed);
        var made = await farm.Send<TokenView>(HttpMethod.Put, route, new TokenBody(parsed.GetValue(Days)));
        Terminal.Say($"Put this in {ServerOptions.TokenVariable}. The farm cannot show it again.");
        Terminal.Result(made.Token!);
        return ExitCode.Done;
    }

    private static async Task<int> List(RemoteFarm farm, ParseResult parsed)
    {
        var tokens = await farm.Get<TokenView[]>(await RouteOfAll(farm, parsed));
        static string[] Row(TokenView token) =>
            [token.Name, FarmOptions.When(token.Made), FarmOptions.When(token.Expires)];
        return FarmOptions.Print(
            parsed,
            tokens,
            ["name", "made", "expires"],
            tokens.Select(Row),
            "There are no tokens."
        );
    }

    private static async Task<int> Revoke(RemoteFarm farm, ParseResult parsed)
    {
        await farm.Delete(await RouteOfOne(farm, parsed));
        Terminal.Result($"Revoked '{parsed.GetRequiredValue(Name)}'.");
        return ExitCode.Done;
    }
}
