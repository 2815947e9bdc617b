namespace RailGrid.Farm;

/// <summary>A stored job. A sweep has a grain of its own.</summary>
[GenerateSerializer, Immutable, Alias("job-ref")]
internal sealed record JobRef([property: Id(0)] string Id, [property: Id(1)] bool IsSweep = false);

/// <summary>One grid point.</summary>
/// <param name="Values">Of the varied keys, as the user wrote them.</param>
/// <param name="Job">Null if the point's settings were refused, for the reason in <paramref name="Refusal"/>.</param>
/// <param name="SearchKey">Points with the same key have the same units.</param>
internal sealed record SweepPoint(string[] Values, JobRef? Job, string SearchKey, Failure? Refusal = null);

/// <summary>Jobs that run side by side and make one result. Stored under its own hash, which is its id.</summary>
/// <param name="IsDayByDay">The points are days of one week, which has no result unless all of them do.</param>
internal sealed record SweepSpec(
    string Problem,
    string Name,
    int Seed,
    string[] Keys,
    SweepPoint[] Points,
    JobOrigin? Origin,
    bool IsDayByDay = false,
    int Format = Records.Format
) : IRecord;
