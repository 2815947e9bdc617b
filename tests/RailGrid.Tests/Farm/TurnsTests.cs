using RailGrid.Farm;

namespace RailGrid.Tests.Farm;

/// <summary>A letter is a job. Small ones are of one user, capitals of another, and digits of schedules.</summary>
public class TurnsTests
{
    private readonly Clock clock = new();

    [Fact]
    public void One_users_jobs_take_turns_on_a_thread()
    {
        var turns = With(threads: 1, "xaaaabbc");
        var order = "";
        while (turns.Take() is { } turn)
        {
            Assert.Null(turns.Take());
            order += turn.Share.Job;
            turns.End(turn);
        }
        Assert.Equal("xabcabaa", order);
    }

    [Theory]
    [InlineData(4, "aaabbbcccAAA", "aAbA")]
    [InlineData(3, "aaaAAA111", "1aA")]
    [InlineData(4, "aaaAAA111", "1aA1")]
    [InlineData(1, "aabbAA", "aA")]
    public void Threads_are_shared_by_user_with_schedules_first_and_nobody_has_none(
        int threads,
        string work,
        string started
    ) => Assert.Equal(started, TakeAll(With(threads, work)));

    [Fact]
    public void Work_that_has_had_its_slice_holds_up_only_its_own_job()
    {
        var turns = With(threads: 1, "aabbc");
        Assert.Equal("a", TakeAll(turns));
        foreach (var next in new[] { "b", "c", "" })
        {
            clock.Passed += Turns.Slice;
            Assert.Equal(next, TakeAll(turns));
        }
    }

    [Fact]
    public void A_small_job_does_not_wait_for_a_large_ones_units()
    {
        var turns = With(threads: 1, "aaabb");
        var first = turns.Take()!;
        clock.Passed += 20 * Turns.Slice;
        turns.End(first);
        var small = turns.Take()!;
        Assert.Equal(("b", null), (small.Share.Job, turns.Take()));
        turns.End(small);
        Assert.Equal("ab", TakeAll(turns));
    }

    private static string TakeAll(Turns turns) => turns.Take() is { } turn ? turn.Share.Job + TakeAll(turns) : "";

    private Turns With(int threads, string work)
    {
        var turns = new Turns(threads, clock);
        foreach (var job in work)
            turns.Add(new Share(char.IsDigit(job) ? null : $"{char.IsUpper(job)}", $"{job}"), () => { });
        return turns;
    }

    private sealed class Clock : TimeProvider
    {
        public TimeSpan Passed { get; set; }

        public override long TimestampFrequency => TimeSpan.TicksPerSecond;

        public override long GetTimestamp() => Passed.Ticks;
    }
}
