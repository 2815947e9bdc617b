using System.Threading.RateLimiting;
using Microsoft.Extensions.Logging;
using RailGrid.Farm;

namespace RailGrid.Server;

/// <param name="User">Null for a caller who is not known.</param>
/// <param name="Action">In the past tense, such as "cancelled job".</param>
/// <param name="Target">What it was done to.</param>
/// <param name="Address">Of the connection.</param>
/// <param name="ForwardedFor">What a proxy said of its caller. The farm cannot check it.</param>
internal sealed record AuditEntry(
    DateTimeOffset Time,
    string? User,
    string Action,
    string Target,
    string Address,
    string? ForwardedFor,
    int Format = Records.Format
) : IRecord
{
    public const string Folder = "audit";
}

/// <summary>Who did what. Each entry goes to this node's log, and to the store, where nothing removes it.</summary>
internal sealed partial class AuditLog(IBlobStore store, ILogger<AuditLog> log) : IDisposable
{
    /// <summary>Strangers must not be able to fill the store. Past this, refusals go to the log alone.</summary>
    public const int RefusalsAMinute = 60;
    private readonly FixedWindowRateLimiter refusals = new(
        new() { PermitLimit = RefusalsAMinute, Window = TimeSpan.FromMinutes(1) }
    );

    /// <summary>What was done stands even if this cannot be stored: a prune must work on a full disk.</summary>
    public async Task Add(AuditEntry entry, bool isRefusal = false)
    {
        var from = entry.ForwardedFor is { } client ? $"{entry.Address}, for {client}" : entry.Address;
        Audited(log, entry.User ?? "someone unknown", entry.Action, entry.Target, from);
        if (isRefusal && !refusals.AttemptAcquire().IsAcquired)
            return;
        try
        {
            var day = DateOnly.FromDateTime(entry.Time.UtcDateTime);
            await store.Write($"{FolderOf(day)}/{entry.Time.UtcTicks:D19}{Guid.NewGuid():N}", entry.Pack());
        }
        catch (Exception error) when (Outage.MayPass(error))
        {
            NotStored(log, error.Message);
        }
    }

    /// <summary>Newest first.</summary>
    public async Task<List<AuditEntry>> Read(DateOnly last, int days, int skip, int take)
    {
        var keys = new List<string>();
        for (var back = 0; back < days && keys.Count - take < skip; back++)
            keys.AddRange((await store.List(FolderOf(last.AddDays(-back)))).Reverse());
        return await store.LoadEach<AuditEntry>(keys.Skip(skip).Take(take)).Select(entry => entry.Value).ToListAsync();
    }

    public void Dispose() => refusals.Dispose();

    private static string FolderOf(DateOnly day) => $"{AuditEntry.Folder}/{day:yyyyMMdd}";

    [LoggerMessage(LogLevel.Information, "Audit: {User} {Action} {Target}, from {From}")]
    private static partial void Audited(ILogger log, string user, string action, string target, string from);

    [LoggerMessage(LogLevel.Warning, "That entry of the audit log is in this log alone: {Cause}")]
    private static partial void NotStored(ILogger log, string cause);
}
