using System.Collections;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;
using Microsoft.Extensions.Logging.Console;
using OpenTelemetry;
using OpenTelemetry.Logs;
using OpenTelemetry.Metrics;
using OpenTelemetry.Resources;
using OpenTelemetry.Trace;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <summary>
/// Logs to standard error, and exports a signal over OTLP only when a standard variable gives it an endpoint.
/// </summary>
internal static class Observability
{
    /// <param name="isLeaving">
    /// From then on Orleans reports every call that it turns away, and all of them are sent again elsewhere.
    /// </param>
    public static void AddTo(IHostApplicationBuilder host, ServerRole role, Func<bool> isLeaving)
    {
        LogToStandardError(host.Logging, isLeaving);
        Export(host, role);
    }

    private static void LogToStandardError(ILoggingBuilder logging, Func<bool> isLeaving)
    {
        // Below warnings, Orleans lists its whole configuration, and two of its parts warn at every start. The command
        // tells of a failure to start.
        logging
            .SetMinimumLevel(LogLevel.Warning)
            .AddFilter(Telemetry.Name, LogLevel.Information)
            .AddFilter(typeof(Worker).FullName, LogLevel.Warning)
            .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical)
            .AddFilter("Orleans.Runtime.Silo", LogLevel.Error)
            .AddFilter("Orleans.Runtime.Watchdog", LogLevel.Error)
            .AddFilter("Microsoft.AspNetCore.DataProtection", LogLevel.Error)
            .AddFilter("Polly", LogLevel.None)
            .AddFilter("Orleans", level => level >= LogLevel.Warning && !isLeaving());
        logging.AddConsole(console =>
        {
            console.FormatterName = nameof(OneLine);
            console.LogToStandardErrorThreshold = LogLevel.Trace;
        });
        logging.AddConsoleFormatter<OneLine, ConsoleFormatterOptions>();
    }

    private static Dictionary<string, string?> OtelVariables() =>
        Environment
            .GetEnvironmentVariables()
            .Cast<DictionaryEntry>()
            .Where(variable => $"{variable.Key}".StartsWith("OTEL_", StringComparison.Ordinal))
            .Where(variable => $"{variable.Value}" != "")
            .ToDictionary(variable => $"{variable.Key}", variable => (string?)variable.Value);

    private static void Describe(ResourceBuilder resource, ServerRole role)
    {
        var version = typeof(Observability).Assembly.GetName().Version!.ToString(3);
        resource
            .AddService("railgrid", serviceVersion: version)
            .AddAttributes([new("railgrid.role", $"{role}".ToLowerInvariant())])
            .AddEnvironmentVariableDetector();
    }

    private static void Export(IHostApplicationBuilder host, ServerRole role)
    {
        var otel = OtelVariables();
        bool IsOn(string signal)
        {
            var hasEndpoint =
                otel.ContainsKey("OTEL_EXPORTER_OTLP_ENDPOINT")
                || otel.ContainsKey($"OTEL_EXPORTER_OTLP_{signal}_ENDPOINT");
            return hasEndpoint && otel.GetValueOrDefault($"OTEL_{signal}_EXPORTER") != "none";
        }
        var traces = IsOn("TRACES");
        var metrics = IsOn("METRICS");
        var logs = IsOn("LOGS");
        if (!traces && !metrics && !logs)
            return;

        host.Configuration.AddInMemoryCollection(otel);
        var telemetry = host
            .Services.AddOpenTelemetry()
            .UseOtlpExporter()
            .ConfigureResource(resource => Describe(resource, role));
        if (traces)
            telemetry.WithTracing(tracing => tracing.AddSource(Telemetry.Name));
        if (metrics)
        {
            telemetry.WithMetrics(meters =>
                meters.AddMeter(Telemetry.Name, "System.Runtime", "Microsoft.AspNetCore.Hosting")
            );
        }
        if (!logs)
            host.Logging.AddFilter<OpenTelemetryLoggerProvider>(null, LogLevel.None);
        host.Services.Configure<OpenTelemetryLoggerOptions>(options => options.IncludeFormattedMessage = true);
    }

    /// <summary>One entry is one line, whatever a user's text holds.</summary>
    private sealed class OneLine() : ConsoleFormatter(nameof(OneLine))
    {
        public override void Write<TState>(
            in LogEntry<TState> logEntry,
            IExternalScopeProvider? scopeProvider,
            TextWriter textWriter
        )
        {
            var cause = logEntry.Exception is { } error ? $": {Failure.DetailOf(error.GetBaseException())}" : "";
            var text = logEntry.Formatter(logEntry.State, logEntry.Exception) + cause;
            // Some messages have a stack trace in their text. Only the cause's own is kept, which it has when
            // debugging.
            var lines = text.Split('\n')
                .Where(line => cause.Contains(line) || !line.StartsWith("   at ", StringComparison.Ordinal));
            var words = string.Concat(string.Join(' ', lines).Select(letter => char.IsControl(letter) ? ' ' : letter));
            var level = $"{logEntry.LogLevel}".ToLowerInvariant();
            textWriter.WriteLine($"{DateTime.UtcNow:u} {level}: {words}");
        }
    }
}
