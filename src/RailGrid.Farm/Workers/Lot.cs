namespace RailGrid.Farm;

/// <summary>Units of one step that travel, and run, together. Short ones would cost more to send than to run.</summary>
/// <param name="Trace">The span of the search, as a W3C trace parent.</param>
[GenerateSerializer, Immutable, Alias("lot")]
internal sealed record Lot(
    [property: Id(0)] string Job,
    [property: Id(1)] string Step,
    [property: Id(2)] byte[][] Inputs,
    [property: Id(3)] Share Share,
    [property: Id(4)] string? Trace
);

/// <param name="IsWhole">Otherwise the unit was stopped, and this is the best it had.</param>
[GenerateSerializer, Immutable, Alias("unit-result")]
internal sealed record UnitResult(
    [property: Id(0)] byte[] Bytes,
    [property: Id(1)] double Seconds,
    [property: Id(2)] bool IsWhole
);

/// <param name="Results">Of its first units. The rest were not reached, because of a stop or for lack of time.</param>
[GenerateSerializer, Immutable, Alias("lot-reply")]
internal sealed record LotReply(
    [property: Id(0)] UnitResult[] Results,
    [property: Id(1)] bool IsStopped = false,
    [property: Id(2)] Failure? Failure = null
);
