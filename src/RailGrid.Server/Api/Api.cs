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

    public static void Map(IEndpointRouteBuilder routes, Access access)
    {
        routes.MapOpenApi($"{Root}/{{documentName}}.json");
        var api = routes
            .MapGroup(Root)
            .ProducesProblem(StatusCodes.Status400BadRequest)
            .ProducesProblem(StatusCodes.Status401Unauthorized);
        LibraryRoutes.Map(api.MapGroup("").WithTags("Scenarios and demand"));
        JobRoutes.Map(api.MapGroup("jobs").WithTags("Jobs"));
        ScheduleRoutes.Map(api.MapGroup("schedules").WithTags("Schedules"));

        var farm = api.MapGroup("").WithTags("Farm");
        farm.MapGet("planners", () => PlannerCatalogue.All.Select(PlannerView.Of)).WithSummary("Lists the planners.");
        farm.MapGet("farm", (IGrainFactory grains) => grains.Queue().Load())
            .WithSummary("Gives the queue's length, and each silo's load.");
        farm.MapPost("prune", Prune).WithSummary("Removes old jobs, and blobs that nothing needs.");
        farm.MapPost("session", access.OpenSession)
            .WithSummary("Sets a cookie with which a browser can follow links to results.");
        farm.MapDelete("session", Access.CloseSession).WithSummary("Clears that cookie.");
    }

    private static Task Describe(OpenApiDocument document)
    {
        document.Info = new() { Title = "RailGrid", Version = "1" };
        document.AddComponent("token", new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" });
        document.Security = [new() { [new OpenApiSecuritySchemeReference("token", document)] = [] }];
        return Task.CompletedTask;
    }

    private static Task<Pruned> Prune(PruneBody body, Pruner pruner, CancellationToken stop)
    {
        var days = body.OlderThanDays;
        if (days is not (>= 0 and <= MostDays))
            throw new InputException(new("older_than_days"), $"{days} is out of range", $"Give 0 to {MostDays}");
        return pruner.Prune(TimeSpan.FromDays(days), stop);
    }

    private static JsonSerializerOptions Style(JsonSerializerOptions options)
    {
        options.PropertyNamingPolicy = JsonNamingPolicy.SnakeCaseLower;
        options.NumberHandling = JsonNumberHandling.Strict;
        return options;
    }
}
