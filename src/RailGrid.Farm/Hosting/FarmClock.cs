namespace RailGrid.Farm;

/// <summary>
/// The date, for schedules and records. It is not the host's <see cref="TimeProvider"/>, so a test can move it without
/// moving Orleans' timers.
/// </summary>
internal sealed class FarmClock(TimeProvider time)
{
    public DateTimeOffset Now => time.GetUtcNow();
}
