using System.Collections.Concurrent;
using Microsoft.Extensions.Logging.Abstractions;
using RailGrid.Clusters;
using RailGrid.Farm;

namespace RailGrid.Tests.Server;

public class HistoryTests
{
    private static readonly DateTimeOffset LongAgo = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public async Task Every_page_of_the_list_is_that_of_all_tickets_sorted(int seed)
    {
        using var folder = new TempFolder();
        var store = new FolderBlobStore(folder.Root);
        var random = new Random(seed);
        var truth = new Dictionary<string, Ticket>();
        Ticket Random(string id) => Finished(id, random.Next(500), random.Next(3) == 0 ? "weekly" : null);
        foreach (var ticket in Enumerable.Range(0, 900).Select(number => Random($"old{number}")))
            truth[ticket.Id] = (await store.Save(Ticket.KeyOf(ticket.Id), ticket, null)).Value;
        var book = await TicketBook.Read(store, NullLogger.Instance);
        await Reindexing.Run(book, store, CancellationToken.None);

        for (var step = 0; step < 150; step++)
        {
            var some = truth.Values.ElementAt(random.Next(truth.Count));
            switch (random.Next(6))
            {
                case 0:
                    await book.File([]);
                    break;
                case 1:
                    book = await TicketBook.Read(store, NullLogger.Instance);
                    break;
                case 2 when some.Ended is not null:
                    truth.Remove(Assert.Single(await book.Forget([some])));
                    break;
                case 3 when some.Ended is not null:
                    var again = Random(some.Id) with { Replaces = some.Place, Remade = some.Remade + 1 };
                    truth[some.Id] = (await book.Change(some.Id, _ => again))!;
                    break;
                default:
                    var fresh = Random($"new{step}") with { Ended = random.Next(2) == 0 ? null : LongAgo };
                    truth[fresh.Id] = (await book.Change(fresh.Id, _ => fresh))!;
                    break;
            }
            var schedule = random.Next(2) == 0 ? "weekly" : null;
            var all = truth
                .Values.Where(ticket => schedule is null || ticket.Tick is not null)
                .Select(ticket => ticket.Place);
            var skip = random.Next(all.Count() + 10);
            var take = random.Next(300);
            Assert.Equal(
                all.OrderDescending(StringComparer.Ordinal).Skip(skip).Take(take),
                (await book.List(skip, take, schedule)).Select(ticket => ticket.Place)
            );
        }
    }

    [Fact]
    public async Task Starting_reads_no_ended_ticket_and_a_page_of_the_list_reads_two_blobs_at_most()
    {
        await using var server = await WithHistory(new TestServer(), 1500);
        await server.Stop();
        var read = new ConcurrentQueue<string>();
        server.BeforeStoring = (verb, key) =>
        {
            if (verb is "read" or "list")
                read.Enqueue(key.Split('/')[0]);
            return Task.CompletedTask;
        };
        await server.Start();

        Assert.Equal(
            Enumerable.Range(700, 100).Select(age => $"job{age}"),
            (await server.Jobs("skip=700")).Select(job => job.Id)
        );
        Assert.DoesNotContain(Ticket.Folder, read);
        Assert.InRange(read.Count(folder => folder == HistoryPage.Folder), 1, 2);
    }

    [Theory]
    [InlineData("queue")]
    [InlineData(HistoryPage.Folder)]
    public async Task A_damaged_index_or_page_is_made_again_from_the_tickets(string folder)
    {
        Thorough.Require();
        await using var server = await WithHistory(new TestServer(), 450);
        await server.Stop();
        File.WriteAllText(Directory.GetFiles(server.State[folder])[0], "{\"Li");
        await server.Start();

        await Daemon.Until(() => server.Jobs("take=1000"), all => all.Length == 450);
        Assert.Single(Directory.GetFiles(server.State[$"{Damage.Folder}/{folder}"]));
    }

    [Fact]
    public async Task A_retention_period_removes_old_jobs_unasked()
    {
        var kept = DateTimeOffset.UtcNow - LongAgo + TimeSpan.FromDays(9.5);
        await using var server = await WithHistory(new TestServer { Retention = kept }, 30);
        await Daemon.Until(() => server.Jobs(), all => all.Length == 10);
        server.Ahead = TimeSpan.FromDays(2);
        await Daemon.Until(() => server.Jobs(), all => all.Length == 8);
        Assert.Equal(8, Directory.GetFiles(server.State[Ticket.Folder]).Length);
    }

    private static Ticket Finished(string id, int daysOld, string? schedule = null) =>
        new(id, new JobRequest("routes", "abc", [], []))
        {
            Format = 1,
            Job = new JobRef("abc"),
            Status = new JobStatus { State = JobState.Finished },
            Submitted = LongAgo.AddDays(-daysOld),
            Ended = LongAgo.AddDays(-daysOld),
            Tick = schedule is null ? null : new Tick(schedule, LongAgo, default),
        };

    /// <summary>Starts it on tickets without an index, as the first release left them.</summary>
    private static async Task<TestServer> WithHistory(TestServer server, int jobs)
    {
        var store = new FolderBlobStore(server.State.Root);
        for (var age = 0; age < jobs; age++)
            await store.Save(Ticket.KeyOf($"job{age}"), Finished($"job{age}", age), null);
        await server.Start();
        await server.Filed();
        return server;
    }
}
