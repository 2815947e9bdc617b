namespace RailGrid.Planners;

/// <summary>
/// A kind of unit: a pure function from bytes to bytes, which the farm may run anywhere, and more than once.
/// </summary>
internal interface IStep
{
    string Name { get; }

    /// <summary>
    /// When stopped, returns what it has or throws <see cref="OperationCanceledException"/>. Neither is kept in a
    /// checkpoint.
    /// </summary>
    byte[] Run(byte[] input, CancellationToken stop);
}

/// <summary>A step whose input and result have types, and travel by <see cref="Wire"/>.</summary>
internal sealed class Step<TInput, TResult>(string name, Func<TInput, CancellationToken, TResult> work) : IStep
{
    public string Name => name;

    public byte[] Run(byte[] input, CancellationToken stop) => Wire.Write(work(Wire.Read<TInput>(input), stop));

    public Unit Unit(TInput input, Action<TResult> accept) =>
        new(this, Wire.Write(input), result => accept(Wire.Read<TResult>(result)));
}
