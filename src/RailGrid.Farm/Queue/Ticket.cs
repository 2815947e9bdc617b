using System.Text.Json.Serialization;
using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Farm;

/// <summary>What a user asks a shared farm for.</summary>
/// <param name="Scenario">The id of an uploaded scenario.</param>
/// <param name="Set">Each <c>table.key=value</c>.</param>
/// <param name="Vary">Each <c>table.key=a,b,c</c>. With any, the job is a sweep.</param>
/// <param name="Demand">The name of uploaded demand, to stand in for the scenario's own.</param>
/// <param name="WhatIfOf">
/// The id of a job to be shown beside it. It is not written when null, since a request's JSON makes its job's id.
/// </param>
[GenerateSerializer, Immutable, Alias("job-request")]
internal sealed record JobRequest(
    [property: Id(0)] string Problem,
    [property: Id(1)] string Scenario,
    [property: Id(2)] string[] Set,
    [property: Id(3)] string[] Vary,
    [property: Id(4)] int Seed = 1,
    [property: Id(5)] TimeSpan? TimeLimit = null,
    [property: Id(6)] string? Demand = null,
    [property: Id(7)] string? Name = null,
    [property: Id(8), JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)] string? WhatIfOf = null
);

/// <summary>The tick of a schedule that a job answers.</summary>
/// <param name="Monday">The first day of the week that it plans.</param>
[GenerateSerializer, Immutable, Alias("tick")]
internal sealed record Tick(
    [property: Id(0)] string Schedule,
    [property: Id(1)] DateTimeOffset Time,
    [property: Id(2)] DateOnly Monday
)
{
    /// <summary>Its plan is for its own week, unless other dates are given.</summary>
    public FeedFacts InItsWeek(FeedFacts facts) =>
        facts is { From: null, To: null }
            ? facts with
            {
                From = Monday,
                To = DateRange.SevenDaysFrom(Monday).Last,
            }
            : facts;
}

/// <summary>A request in the queue, and what came of it. Users know it as a job.</summary>
[GenerateSerializer, Immutable, Alias("ticket")]
internal sealed record Ticket([property: Id(0)] string Id, [property: Id(1)] JobRequest Request) : IRecord
{
    public const string Folder = "tickets";

    /// <summary>Stands for anyone who submitted a job without saying who they are, and so never leaves it.</summary>
    public const string Anyone = "";

    [Id(2)]
    public int Format { get; init; } = Records.Format;

    [Id(3)]
    public string Name { get; init; } = "";

    /// <summary>Null for a tick whose inputs were refused.</summary>
    [Id(4)]
    public JobRef? Job { get; init; }

    [Id(5)]
    public JobStatus Status { get; init; } = new() { State = JobState.Queued, Stage = "queued" };

    [Id(6)]
    public DateTimeOffset Submitted { get; init; }

    [Id(7)]
    public DateTimeOffset? Started { get; init; }

    [Id(8)]
    public DateTimeOffset? Ended { get; init; }

    [Id(9)]
    public bool Cancelled { get; init; }

    /// <summary>The hash of the file that <see cref="JobRequest.Demand"/> named at the time.</summary>
    [Id(10)]
    public string? Demand { get; init; }

    [Id(11)]
    public Tick? Tick { get; init; }

    /// <summary>The hash of the GTFS feed that is kept with a tick's result.</summary>
    [Id(12)]
    public string? Feed { get; init; }

    [Id(13)]
    public string[] Warnings { get; init; } = [];

    /// <summary>Of a tick whose schedule had a plan before.</summary>
    [Id(14)]
    public TickComparison? Comparison { get; init; }

    /// <summary>The clients that wait for it.</summary>
    [Id(15)]
    public string[] Clients { get; init; } = [Anyone];

    /// <summary>The <see cref="Place"/> of the ticket that had this id before, if it was submitted again.</summary>
    [Id(16)]
    public string? Replaces { get; init; }

    /// <summary>How often its result was found damaged, and made again.</summary>
    [Id(17)]
    public int Remade { get; init; }

    /// <summary>How often the making of a tick's feed and comparison has begun.</summary>
    [Id(18)]
    public int WrapUps { get; init; }

    /// <summary>Null in format 1, and for a tick whose inputs were refused.</summary>
    [Id(19)]
    public JobSize? Size { get; init; }

    /// <summary>Of a tick: the hash of its schedule's previous result, which its plan starts from.</summary>
    [Id(20)]
    public string? Previous { get; init; }

    /// <summary>The user who submitted it, or who added its schedule. Null if an earlier release stored it.</summary>
    [Id(21)]
    public string? MadeBy { get; init; }

    /// <summary>The build that made its <see cref="Job"/>. Null likewise.</summary>
    [Id(22)]
    public string? Build { get; init; }

    /// <summary>Where its demand came from, in words. Null likewise.</summary>
    [Id(23)]
    public string? DemandFrom { get; init; }

    /// <summary>The one build that may work on it.</summary>
    [JsonIgnore]
    public string RunsOn => Build ?? Farm.Build.Id;

    [JsonIgnore]
    public Share Share => new(Tick is null ? MadeBy ?? "" : null, Id);

    /// <summary>Tells this run of the job from any other, and sorts tickets in order of arrival.</summary>
    [JsonIgnore]
    public string Place => $"{Submitted.UtcTicks:D19}-{Id}-{Remade}";

    /// <summary>It has been cancelled, and is writing its best front so far.</summary>
    [JsonIgnore]
    public bool IsStopping => Cancelled && Ended is null;

    public static string KeyOf(string id) => $"{Folder}/{id}";

    public static bool CanBeId(string id) => id.Length is > 0 and <= 64 && id.All(char.IsAsciiLetterOrDigit);

    /// <summary>
    /// Asking again for a job that was cancelled or failed resumes it, and for a sweep with holes fills them. A tick
    /// never runs twice.
    /// </summary>
    public bool CanResume() =>
        Tick is null
        && Ended is not null
        && (Status.State is JobState.Interrupted or JobState.Failed || Status.Holes > 0);
}
