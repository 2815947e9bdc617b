using System.Text.Json;
using System.Text.Json.Serialization;

namespace RailGrid.Planners;

/// <summary>Which grain runs a unit.</summary>
internal enum UnitKind
{
    RoutingPlan,
    HeadwayCombination,
    Island,
    Task,
}

/// <summary>
/// A kind of unit: a pure function from bytes to bytes, which the farm may run anywhere, and more than once.
/// </summary>
internal interface IStep
{
    string Name { get; }

    UnitKind Kind { get; }

    /// <summary>
    /// When stopped, returns what it has or throws <see cref="OperationCanceledException"/>. Neither is kept in a
    /// checkpoint.
    /// </summary>
    byte[] Run(byte[] input, CancellationToken stop);
}

/// <summary>One piece of work, and what to do with its result on the coordinator.</summary>
internal sealed record Unit(IStep Step, byte[] Input, Action<byte[]> Accept);

/// <summary>
/// Units that can run side by side. Their results are accepted in this order, whichever finishes first.
/// </summary>
internal sealed class Round(IEnumerable<Unit> units)
{
    public IReadOnlyList<Unit> Units { get; } = [.. units];

    /// <summary>
    /// Independent searches side by side: each round takes the next round of every strand that has one.
    /// </summary>
    public static IEnumerable<Round> Together(params IEnumerable<IEnumerable<Round>> strands)
    {
        var going = strands.Select(strand => strand.GetEnumerator()).ToList();
        while ((going = going.FindAll(strand => strand.MoveNext())).Count > 0)
            yield return new Round(going.SelectMany(strand => strand.Current.Units));
    }
}

internal sealed class Step<TInput, TResult>(string name, UnitKind kind, Func<TInput, CancellationToken, TResult> work)
    : IStep
{
    public string Name => name;

    public UnitKind Kind => kind;

    public byte[] Run(byte[] input, CancellationToken stop) => Wire.Write(work(Wire.Read<TInput>(input), stop));

    public Unit Unit(TInput input, Action<TResult> accept) =>
        new(this, Wire.Write(input), result => accept(Wire.Read<TResult>(result)));
}

/// <summary>Units' inputs and results as JSON, which carries doubles exactly.</summary>
internal static class Wire
{
    private static readonly JsonSerializerOptions Options = new()
    {
        NumberHandling = JsonNumberHandling.AllowNamedFloatingPointLiterals,
    };

    public static byte[] Write<T>(T value) => JsonSerializer.SerializeToUtf8Bytes(value, Options);

    public static T Read<T>(byte[] bytes) => JsonSerializer.Deserialize<T>(bytes, Options)!;
}
