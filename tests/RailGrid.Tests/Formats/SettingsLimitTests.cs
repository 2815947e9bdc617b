using RailGrid.Core;
using RailGrid.Formats;

namespace RailGrid.Tests;

public class SettingsLimitTests
{
    private static string Times(string text, int count) => string.Concat(Enumerable.Repeat(text, count));

    [Theory]
    [InlineData("a = ", "[", "", "nested")]
    [InlineData("a = ", "{b = ", "", "nested")]
    [InlineData("a = ", "[{b = ", "", "nested")]
    [InlineData("a = ", "[1, ", "", "nested")]
    [InlineData("[", "a.", "a]", "nested")]
    [InlineData("[[", "1.", "1]]", "nested")]
    [InlineData("a = {b = 1, ", "1.", "1 = 1}", "nested")]
    [InlineData("", "'a' . ", "a = 1", "nested")]
    [InlineData("[", "a", "]", "longer than")]
    [InlineData("[\"", "a", "\"]", "longer than")]
    [InlineData("a = {", "b = 1, ", "}", "more than 2,000 keys")]
    public void What_is_past_a_limit_is_refused_with_its_line(string start, string repeated, string end, string cause)
    {
        var toml = $"name = 'x'\n{start}{Times(repeated, 50_000)}{end}\n";
        var fault = Assert.Single(
            Assert.Throws<InputException>(() => SettingsReader.Parse(toml, "scenario.toml")).Faults
        );
        Assert.Equal(new Location("scenario.toml", 2), fault.Where);
        Assert.Contains(cause, $"{fault.Cause}");
    }

    [Theory]
    [InlineData("[")]
    [InlineData("{a=")]
    public void So_is_the_value_of_an_option(string opening) =>
        Assert.Contains(
            "--set routes.weights: lists",
            Assert
                .Throws<InputException>(() =>
                    SettingsReader.Override(Settings.Defaults, $"routes.weights={Times(opening, 100)}")
                )
                .Message
        );

    [Fact]
    public void Texts_comments_and_long_lists_count_towards_no_limit()
    {
        var noise = Times("[{a.b=", 500);
        var toml = $"# {noise}\nname = '{noise}'\nlist = [\n{Times($"[1.5, '{Times("a.", 9)}'], {{}},\n", 3000)}]\n";
        Assert.False(BoundedToml.Parse(toml, line => new("", line)).HasErrors);
    }
}
