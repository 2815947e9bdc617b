namespace RailGrid.Formats;

/// <summary>One zip of a result. A sweep has one for each point, and one of its own.</summary>
/// <param name="Folder">Where its files go; blank for the top.</param>
/// <param name="Open">Gives a stream that can seek.</param>
internal sealed record PackedPart(string Folder, Func<Task<Stream>> Open)
{
    /// <summary>What the paths of its files begin with in the whole result.</summary>
    public string Prefix => Folder == "" ? "" : $"{Folder}/";
}
