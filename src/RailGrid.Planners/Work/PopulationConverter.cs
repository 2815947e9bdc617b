using System.Runtime.InteropServices;
using System.Text.Json;
using System.Text.Json.Serialization;
using RailGrid.Search;

namespace RailGrid.Planners;

/// <summary>
/// Individuals travel as their bytes. Every island is sent the whole front each epoch, and writing its numbers as text
/// would be most of what a coordinator does.
/// </summary>
internal sealed class PopulationConverter : JsonConverter<Individual[]>
{
    /// <summary>An individual is its fitness, the number of its genes, and those.</summary>
    private const int FitnessWords = 3 * sizeof(double) / sizeof(int);
    private const int HeadWords = FitnessWords + 1;

    public override Individual[] Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options)
    {
        var words = MemoryMarshal.Cast<byte, int>(reader.GetBytesFromBase64().AsSpan());
        var population = new List<Individual>();
        while (!words.IsEmpty)
        {
            var fitness = MemoryMarshal.Read<Fitness>(MemoryMarshal.AsBytes(words));
            var genes = words.Slice(HeadWords, words[FitnessWords]);
            population.Add(new Individual(genes.ToArray(), fitness));
            words = words[(HeadWords + genes.Length)..];
        }
        return [.. population];
    }

    public override void Write(Utf8JsonWriter writer, Individual[] value, JsonSerializerOptions options)
    {
        var all = new int[value.Sum(individual => HeadWords + individual.Genes.Length)];
        var words = all.AsSpan();
        foreach (var (genes, fitness) in value)
        {
            MemoryMarshal.Write(MemoryMarshal.AsBytes(words), fitness);
            words[FitnessWords] = genes.Length;
            genes.CopyTo(words[HeadWords..]);
            words = words[(HeadWords + genes.Length)..];
        }
        writer.WriteBase64StringValue(MemoryMarshal.AsBytes(all.AsSpan()));
    }
}
