namespace RailGrid.Tests;

internal sealed class TempFolder : IDisposable
{
    public string Root { get; } = Directory.CreateTempSubdirectory("railgrid-test").FullName;

    public string this[string name] => Path.Combine(Root, name);

    /// <summary>A copy of a scenario, to be spoilt or changed.</summary>
    public static TempFolder CopyOf(string scenario)
    {
        var copy = new TempFolder();
        foreach (var file in Directory.GetFiles(scenario))
            File.WriteAllBytes(copy[Path.GetFileName(file)], File.ReadAllBytes(file));
        return copy;
    }

    /// <summary>With few samples of late running, which are most of a short run's time.</summary>
    public static TempFolder QuickRiverton()
    {
        var city = CopyOf(Places.Example("riverton"));
        city.Edit("scenario.toml", "[reliability]", "[reliability]\nsamples = 3");
        city.Write("scenario.toml", city.Read("scenario.toml").Split("[crews]")[0]);
        return city;
    }

    public string Write(string name, string text)
    {
        Directory.CreateDirectory(Path.GetDirectoryName(this[name])!);
        File.WriteAllText(this[name], text);
        return this[name];
    }

    public string Read(string name) => File.ReadAllText(this[name]);

    /// <summary>Replaces the first occurrence, which must exist.</summary>
    public void Edit(string name, string old, string replacement)
    {
        var text = Read(name);
        var at = text.IndexOf(old, StringComparison.Ordinal);
        Write(name, text[..at] + replacement + text[(at + old.Length)..]);
    }

    public void Dispose() => Directory.Delete(Root, recursive: true);
}
