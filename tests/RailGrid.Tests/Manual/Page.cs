using System.Text.RegularExpressions;

namespace RailGrid.Tests.Manual;

/// <summary>A Markdown page of the manual.</summary>
internal sealed record Page(string Path, string Text)
{
    private const string CodeBlock = @"(?s)```(\w*)\n(.*?)```";

    public static Page At(string path) => new(path, File.ReadAllText(path).ReplaceLineEndings("\n"));

    public static IEnumerable<Page> All()
    {
        string[] around = ["", "examples", "reference"];
        var docs = System.IO.Path.Combine(Places.Repository, "docs");
        return around
            .SelectMany(folder => Directory.GetFiles(System.IO.Path.Combine(Places.Repository, folder), "*.md"))
            .Concat(Directory.GetFiles(docs, "*.md", SearchOption.AllDirectories))
            .Select(At);
    }

    public string Prose => Regex.Replace(Text, CodeBlock, "");

    public IEnumerable<Block> Blocks() =>
        Regex.Matches(Text, CodeBlock).Select(block => new Block(block.Groups[1].Value, block.Groups[2].Value));

    /// <summary>As GitHub makes them of the headings.</summary>
    public IEnumerable<string> Anchors() =>
        from heading in Regex.Matches(Prose, "(?m)^#+ (.*)")
        select Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", "").Replace(' ', '-');
}
