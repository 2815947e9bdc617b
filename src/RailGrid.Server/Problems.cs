using System.Text.Json;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Logging;
using RailGrid.Core;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>Gives every error the form of problem details (RFC 9457).</summary>
internal static partial class Problems
{
    /// <summary>The key, in an error's data, of further fields for the answer.</summary>
    public const string Details = "details";

    public static async Task Answer(HttpContext context, RequestDelegate next)
    {
        try
        {
            await next(context);
            if (context.Response is { StatusCode: >= 400, HasStarted: false })
            {
                await Write(
                    context,
                    context.Response.StatusCode,
                    $"See {Api.Root}/openapi.json for the routes and what they take."
                );
            }
        }
        catch (Exception) when (context.RequestAborted.IsCancellationRequested)
        {
            // There is nobody left to tell.
        }
        catch (Exception error) when (!context.Response.HasStarted)
        {
            var (status, detail) = Describe(error);
            if (status == StatusCodes.Status500InternalServerError)
                Failed(context.RequestServices.GetRequiredService<ILogger<FarmServer>>(), error);
            if (status is StatusCodes.Status429TooManyRequests or StatusCodes.Status503ServiceUnavailable)
                context.Response.Headers.RetryAfter = "2";
            context.Response.Headers.Remove("Content-Disposition");
            await Write(context, status, detail, error);
        }
        catch (Exception error) when (Outage.MayPass(error))
        {
            // Half a download must not pass for a whole one.
            context.Abort();
        }
    }

    public static BadHttpRequestException NotFound(string what) =>
        new($"There is no {what}.", StatusCodes.Status404NotFound);

    public static BadHttpRequestException Conflict(string why) => new(why, StatusCodes.Status409Conflict);

    public static BadHttpRequestException Forbidden(string why) => new(why, StatusCodes.Status403Forbidden);

    private static (int Status, string Detail) Describe(Exception error) =>
        error switch
        {
            InputException => (StatusCodes.Status400BadRequest, error.Message),
            InfeasibleException => (StatusCodes.Status422UnprocessableEntity, error.Message),
            QueueFullException => (StatusCodes.Status429TooManyRequests, error.Message),
            BadHttpRequestException { InnerException: JsonException json } bad => (
                bad.StatusCode,
                $"The body is not the JSON that this route takes. {json.Message}"
            ),
            BadHttpRequestException bad => (bad.StatusCode, error.Message),
            _ when Outage.IsDiskFull(error) => (
                StatusCodes.Status507InsufficientStorage,
                Outage.Sentence(Outage.CauseOf(error))
            ),
            _ when Outage.MayPass(error) => (
                StatusCodes.Status503ServiceUnavailable,
                Outage.Sentence(Outage.CauseOf(error))
            ),
            OvertakenException => (StatusCodes.Status503ServiceUnavailable, Outage.Sentence(error.Message)),
            _ => (
                StatusCodes.Status500InternalServerError,
                "This is a fault in the farm, not in the request. Its log has the cause."
            ),
        };

    private static Task Write(HttpContext context, int status, string detail, Exception? refusal = null)
    {
        var extensions = new Dictionary<string, object?>();
        if (refusal is not null && FaultView.In(refusal) is [_, ..] faults)
            extensions["faults"] = faults;
        foreach (var (name, value) in refusal?.Data[Details] as Dictionary<string, object> ?? [])
            extensions[name] = value;
        return Results.Problem(detail, statusCode: status, extensions: extensions).ExecuteAsync(context);
    }

    [LoggerMessage(LogLevel.Error, "A request failed")]
    private static partial void Failed(ILogger log, Exception error);
}
