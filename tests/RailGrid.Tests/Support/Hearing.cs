using RailGrid.Core;

namespace RailGrid.Tests;

/// <summary>Takes what an importer says, in the command line's words.</summary>
internal static class Hearing
{
    public static void Hear(this List<string> said, Phrase phrase) => said.Add($"{phrase}");

    public static void Nothing(Phrase warning) => Assert.Fail($"{warning}");
}
