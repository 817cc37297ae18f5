namespace Lada.Grains.Features.Maps;

/// <summary>The scripts, styles, fonts and outlines that are compiled in.</summary>
internal static class Resources
{
    public static Stream Open(string name) =>
        typeof(Resources).Assembly.GetManifestResourceStream($"maps/{name}") ?? throw new FileNotFoundException($"{name} is not built in.");

    public static string Text(string name)
    {
        using var reader = new StreamReader(Open(name));
        return reader.ReadToEnd();
    }
}
