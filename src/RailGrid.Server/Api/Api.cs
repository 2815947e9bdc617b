using System.Text.Json;
using System.Text.Json.Serialization;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.OpenApi;
using RailGrid.Core;
using RailGrid.Farm;
using RailGrid.Planners;

namespace RailGrid.Server;

/// <summary>The HTTP API as a whole, and its routes about the farm itself.</summary>
internal static class Api
{
    public const string Root = "/api/v1";
    public const int MostDays = 36_500;
    public const int MostListed = 1000;

    /// <summary>For clients, which must put up with fields that a later server adds.</summary>
    public static readonly JsonSerializerOptions Json = Style(new(JsonSerializerDefaults.Web));

    public static void AddTo(IServiceCollection services) =>
        services
            .AddRoutingCore()
            .Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true)
            .ConfigureHttpJsonOptions(json =>
            {
                var strict = Style(json.SerializerOptions);
                strict.UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow;
                strict.RespectNullableAnnotations = true;
                strict.RespectRequiredConstructorParameters = true;
            })
            .AddOpenApi("openapi", options => options.AddDocumentTransformer((document, _, _) => Describe(document)));

    public static void Map(IEndpointRouteBuilder routes)
    {
        routes.MapOpenApi($"{Root}/{{documentName}}.json");
        var api = routes
            .MapGroup(Root)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized)
            .ProducesProblem(StatusCodes.Status403Forbidden);
        LibraryRoutes.Map(api.MapGroup("").WithTags("Scenarios and demand"));
        JobRoutes.Map(api.MapGroup("jobs").WithTags("Jobs"));
        ScheduleRoutes.Map(api.MapGroup("schedules").WithTags("Schedules"));
        TeamRoutes.Map(api.MapGroup("").WithTags("Team"));

        var farm = api.MapGroup("").WithTags("Farm");
        farm.MapGet("planners", () => PlannerCatalogue.All.Select(PlannerView.Of)).WithSummary("Lists the planners.");
        farm.MapGet("farm", (IGrainFactory grains) => grains.Queue().Load())
            .WithSummary("Gives the queue's length, and each silo's load.");
        farm.MapPost("prune", Prune)
            .Needs(Role.Administrator)
            .WithSummary("Removes old jobs, and blobs that nothing needs.");
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new() { Title = "RailGrid", Version = "1" };
        document.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return Task.CompletedTask;
    }

    private static async Task<Pruned> Prune(PruneBody body, Pruner pruner, Caller caller, CancellationToken stop)
    {
        var days = body.OlderThanDays;
        if (days is not (>= 0 and <= MostDays))
            throw new InputException(new("older_than_days"), $"{days} is out of range", $"Give 0 to {MostDays}");

        // It is entered first, since one that is cut short has removed some all the same.
        await caller.Did("pruned", $"what is older than {days} days");
        return await pruner.Prune(TimeSpan.FromDays(days), stop);
    }

    private static JsonSerializerOptions Style(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        return options;
    }
}
