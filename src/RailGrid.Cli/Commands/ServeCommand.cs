using System.CommandLine;
using System.Net;
using System.Text.RegularExpressions;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Server;

namespace RailGrid.Cli;

internal static partial class ServeCommand
{
    private const int MostMegabytes = 4096;
    private const int LongestQueue = 100_000;
    private const int UsualQueue = 1000;
    private const int UsualUpload = 512;
    private const int UsualUnpacked = 2048;
    private static readonly Option<string> Role = new Option<string>("--role")
    {
        Description = "api takes requests, worker solves. Default: all.",
    }.AcceptOnlyFromAmong("all", "api", "worker");
    private static readonly Option<string> Urls = new("--urls")
    {
        Description =
            "Where to listen; several are separated by ;. "
            + $"Default: {ServerOptions.DefaultUrl}, or a free port for a worker.",
        HelpName = "URL",
    };
    private static readonly Option<string> State = new("--state")
    {
        Description = $"Where a farm without {StorageAccount.Variable} keeps everything.",
        HelpName = "DIR",
        DefaultValueFactory = _ => "railgrid-state",
    };
    private static readonly Option<int?> SiloPort = new("--silo-port")
    {
        Description = "For other silos. Default: a free one.",
        HelpName = "N",
    };
    private static readonly Option<int?> GatewayPort = new("--gateway-port")
    {
        Description = "For api nodes. Default: a free one.",
        HelpName = "N",
    };
    private static readonly Option<string> Address = new("--silo-address")
    {
        Description = "Where other machines reach this silo.",
        HelpName = "IP",
        DefaultValueFactory = _ => "127.0.0.1",
    };
    private static readonly Option<string> Tls = new("--silo-tls")
    {
        Description = "A folder with tls.crt, tls.key and ca.crt, for mutual TLS in the cluster.",
        HelpName = "DIR",
    };
    private static readonly Option<string> Deployment = new("--deployment")
    {
        Description = "Keeps apart farms that share a storage account.",
        HelpName = "NAME",
        DefaultValueFactory = _ => "railgrid",
    };
    private static readonly Option<int?> Queue = new("--max-queue")
    {
        Description = $"Jobs that may wait before the answer is 429. Default: {UsualQueue}.",
        HelpName = "N",
    };
    private static readonly Option<int?> KeepDays = new("--keep-days")
    {
        Description = "Removes jobs this long after they end, as jobs prune does. Default: never.",
        HelpName = "DAYS",
    };
    private static readonly Option<int?> Upload = new("--max-upload")
    {
        Description = $"The largest request. Default: {UsualUpload}.",
        HelpName = "MB",
    };
    private static readonly Option<int?> Unpacked = new("--max-unpacked")
    {
        Description = $"The most that one may unpack to. Default: {UsualUnpacked}.",
        HelpName = "MB",
    };

    public static Command Create()
    {
        var summary =
            "Runs a shared farm, with its API and web console. "
            + $"With {StorageAccount.Variable} it joins a cluster; {ServerOptions.TokenVariable} sets the token.";
        var command = new Command("serve", ScenarioOptions.Describe(summary, "serve --state farm"))
        {
            Role,
            Urls,
            State,
            RunOptions.ThreadsOption,
            SiloPort,
            GatewayPort,
            Address,
            Tls,
            Deployment,
            Queue,
            KeepDays,
            Upload,
            Unpacked,
        };
        foreach (var option in SignInOptions.All)
            command.Add(option);
        command.SetAction((parsed, _) => Run(Options(parsed)));
        return command;
    }

    private static async Task<int> Run(ServerOptions options)
    {
        Terminal.Say(
            options.Node.Account is { } account
                ? $"Joining the cluster '{account.Deployment}'."
                : $"Keeping state in {Path.GetFullPath(options.State)}."
        );
        await using var server = await FarmServer.Start(options, TimeProvider.System);
        if (server is null)
            return ExitCode.Done;
        Terminal.Result($"Listening on {string.Join(' ', server.Urls)}");
        await server.Serve();
        return ExitCode.Done;
    }

    private static ServerOptions Options(ParseResult parsed)
    {
        var role = Enum.Parse<ServerRole>(parsed.GetValue(Role) ?? "all", ignoreCase: true);
        var node = Node(parsed);
        var usualUrl = role == ServerRole.Worker ? "http://127.0.0.1:0" : ServerOptions.DefaultUrl;
        long Bytes(Option<int?> option, int usualMegabytes) =>
            (long)(parsed.GetWithin(option, 1, MostMegabytes) ?? usualMegabytes) << 20;
        TimeSpan? retention = parsed.GetWithin(KeepDays, 1, Api.MostDays) is { } days ? TimeSpan.FromDays(days) : null;
        return new ServerOptions(
            role,
            (parsed.GetValue(Urls) ?? usualUrl).Split(';', StringSplitOptions.TrimEntries),
            parsed.GetPath(State),
            FarmOptions.Token,
            node,
            new QueueLimits(parsed.GetWithin(Queue, 1, LongestQueue) ?? UsualQueue, retention),
            new UploadLimits(Bytes(Upload, UsualUpload), Bytes(Unpacked, UsualUnpacked))
        )
        {
            Provider = SignInOptions.Provider(parsed),
        };
    }

    private static FarmNode Node(ParseResult parsed)
    {
        var deployment = parsed.GetRequiredValue(Deployment);
        if (!ContainerName().IsMatch(deployment))
        {
            throw new InputException(
                new(Deployment.Name),
                $"'{deployment}' cannot name a container",
                "Give 3 to 63 small letters, digits and single hyphens"
            );
        }
        if (
            !IPAddress.TryParse(parsed.GetRequiredValue(Address), out var address)
            || address.Equals(IPAddress.Any)
            || address.Equals(IPAddress.IPv6Any)
        )
        {
            throw new InputException(
                new(Address.Name),
                "this is not one address",
                "Give the IP address at which the other machines reach this one"
            );
        }

        int? Port(Option<int?> option)
        {
            var port = parsed.GetWithin(option, 0, IPEndPoint.MaxPort);
            return port == 0 ? null : port;
        }
        var account = FarmOptions.Variable(StorageAccount.Variable) is { } connection
            ? new StorageAccount(connection, deployment)
            : null;
        return new FarmNode(
            account,
            RunOptions.ThreadsIn(parsed),
            address,
            Port(SiloPort),
            Port(GatewayPort),
            parsed.GetValue(Tls) is { } folder ? new SiloTls(folder) : null
        );
    }

    [GeneratedRegex("^(?=.{3,63}$)[a-z0-9]+(-[a-z0-9]+)*$")]
    private static partial Regex ContainerName();
}
