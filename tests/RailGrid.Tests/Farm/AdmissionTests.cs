using RailGrid.Farm;
using RailGrid.Search;

namespace RailGrid.Tests.Farm;

public class AdmissionTests
{
    private const double Gigabyte = 1 << 30;

    /// <param name="needs">In gigabytes, oldest first. R is running.</param>
    [Theory]
    [InlineData("R3 3 3", "8", "0 1")]
    [InlineData("R6 3 1 0.1", "8", "0 3")]
    [InlineData("20 1", "8", "0")]
    [InlineData("R6 R6 0.1", "8", "0 1")]
    [InlineData("R50 20", "8 64", "0")]
    [InlineData("20 6 40 6", "8 64", "0 1 2")]
    public void Jobs_start_as_far_as_memory_allows_and_only_tiny_ones_pass_one_that_waits(
        string needs,
        string silos,
        string started
    )
    {
        var tickets = needs
            .Split()
            .Select(
                (need, at) =>
                    Job(at, double.Parse(need.TrimStart('R'))) with
                    {
                        Started = need[0] == 'R' ? DateTimeOffset.UnixEpoch : null,
                    }
            );
        var admission = Admit([.. silos.Split().Select(int.Parse)], tickets);
        Assert.Equal(started, Started(admission));
        Assert.All(admission.Waits.Values, wait => Assert.Contains("memory", wait.Note));
    }

    [Fact]
    public void Four_silos_admit_four_times_the_large_jobs_of_one()
    {
        var large = Enumerable.Range(0, 20).Select(number => Job(number, 3)).ToList();
        Assert.Equal((2, 8), (Admit([8], large).Allotments.Count, Admit([8, 8, 8, 8], large).Allotments.Count));
    }

    [Fact]
    public void A_job_has_every_silo_until_others_need_the_memory_and_keeps_its_home()
    {
        var alone = Admit([8, 8, 8], [Job(0, 6)]).Allotments;
        Assert.Equal(3, alone["0"].Silos!.Length);

        var shared = Admit([8, 8, 8], [Job(0, 6), Job(1, 6), Job(2, 6)], alone).Allotments;
        Assert.Equal([alone["0"].Home!], shared["0"].Silos!);
        Assert.Equal(3, shared.Values.Select(own => own.Silos!.Single()).Distinct().Count());
    }

    [Fact]
    public void No_silo_is_ever_charged_more_than_it_has()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new RandomStream(seed, 0);
            int[] silos = [.. Enumerable.Range(0, 1 + random.Below(5)).Select(_ => 8 + random.Below(24))];
            Ticket Drawn(int number) =>
                Job(number, 0, $"{random.Below(3)}") with
                {
                    Size = new JobSize(
                        1,
                        1 + random.Below(9),
                        random.Fraction() * Gigabyte,
                        random.Fraction() * Gigabyte,
                        0,
                        0
                    ),
                };
            var tickets = Enumerable.Range(0, 12).Select(Drawn).ToDictionary(ticket => ticket.Id);
            var charges =
                from job in Admit(silos, tickets.Values).Allotments
                from silo in job.Value.Silos!
                group tickets[job.Key].Size!.Memory(2, job.Value.Silos!.Length) by int.Parse(silo);
            Assert.All(charges, silo => Assert.InRange(silo.Sum(), 0, silos[silo.Key] * Gigabyte + 1));
        }
    }

    [Fact]
    public void Schedules_go_first_and_then_users_in_turn_and_one_who_has_nothing_running_finds_a_place()
    {
        Ticket Weekly(int number, double need) =>
            Job(number, need) with
            {
                Tick = new Tick("weekly", default, default),
            };
        Assert.Equal(
            "0 3 4",
            Started(Admit([8], [Job(0, 2.5), Job(1, 2.5), Job(2, 2.5), Job(3, 2.5, "b"), Weekly(4, 2.5)]))
        );

        Ticket Sweep(Ticket ticket) => ticket with { Job = new JobRef("", IsSweep: true) };
        var running = Admit([8], [Sweep(Job(0, 0)), Sweep(Job(1, 0))]).Allotments;
        Ticket[] all = [Job(0, 0), Job(1, 0), Job(2, 0), Job(3, 0, "b"), Job(4, 0, "b"), Weekly(5, 0), Weekly(6, 0)];
        var admission = Admit([8], all.Select(Sweep), running);
        Assert.Equal("0 1 3 5", Started(admission));
        Assert.Contains("previous job", admission.Waits["6"].Note);
    }

    [Fact]
    public void A_job_gets_only_silos_of_its_own_build_and_this_ones_when_that_has_gone()
    {
        SiloLoad[] silos = [Silo(8, 0), Silo(8, 1) with { Build = "old" }];
        Ticket[] tickets =
        [
            Job(0, 1),
            Job(1, 1) with
            {
                Build = "old",
            },
            Job(2, 1) with
            {
                Build = "gone",
            },
            Job(3, 1) with
            {
                Build = "coming",
            },
        ];
        var admission = new Admission(silos, tickets, new Dictionary<string, Allotment>(), build => build == "gone");
        Assert.Equal(["0", "1", "0"], admission.Allotments.Values.Select(own => own.Silos!.Single()));
        Assert.Equal("It waits for a worker.", admission.Waits["3"].Note);
    }

    private static string Started(Admission admission) => string.Join(' ', admission.Allotments.Keys.Order());

    private static SiloLoad Silo(int gigabytes, int number) => new($"{number}", "", 2, 0, 0, 0, (long)gigabytes << 30);

    private static Admission Admit(
        int[] gigabytes,
        IEnumerable<Ticket> open,
        Dictionary<string, Allotment>? earlier = null
    ) => new([.. gigabytes.Select(Silo)], open, earlier ?? [], _ => false);

    private static Ticket Job(int number, double gigabytes, string user = "a") =>
        new($"{number}", new JobRequest("day", "", [], []))
        {
            Job = new JobRef(""),
            MadeBy = user,
            Submitted = DateTimeOffset.UnixEpoch.AddDays(number),
            Size = new JobSize(1, 1, 0, gigabytes * Gigabyte / 4, 0, 0),
        };
}
