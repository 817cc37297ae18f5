using System.Collections.Concurrent;
using System.Text;
using HarfBuzzSharp;
using SkiaSharp;
using SkiaSharp.HarfBuzz;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>One font file, for Skia to draw and HarfBuzz to shape. It lives as long as the process.</summary>
internal sealed class Typeface
{
    /// <summary>The size that text is shaped at; every other is a multiple.</summary>
    public const int Units = 1024;

    public Typeface(SKTypeface outlines)
    {
        Outlines = outlines;
        using var blob = outlines.OpenStream(out var index).ToHarfBuzzBlob();
        using var face = new HarfBuzzSharp.Face(blob, index);
        Shaping = new Font(face);
        Shaping.SetScale(Units, Units);
    }

    public SKTypeface Outlines { get; }

    public Font Shaping { get; }

    public bool Has(Rune letter) => Shaping.TryGetNominalGlyph(letter.Value, out _);
}

/// <summary>Noto Sans, then DejaVu Sans for Arabic, Hebrew and more, then whatever fonts the machine has.</summary>
internal static class Fonts
{
    private static readonly string[] Folders = ["/usr/share/fonts", "/usr/local/share/fonts"];

    private static readonly Lazy<Typeface>[] Faces =
        [BuiltIn("NotoSans_500Medium.ttf"), BuiltIn("NotoSans_500Medium_Italic.ttf"), BuiltIn("NotoSans_600SemiBold.ttf")];

    private static readonly Lazy<Typeface> Second = BuiltIn("DejaVuSans.ttf");
    private static readonly ConcurrentDictionary<string, Typeface> Installed = [];
    private static readonly ConcurrentDictionary<int, Typeface?> ByBlock = [];

    /// <param name="current">The font of the letter before, which is kept within a word.</param>
    /// <returns>Null if no font has the letter.</returns>
    public static Typeface? For(Rune letter, Styles.Face face, Typeface? current)
    {
        var first = Faces[(int)face].Value;
        return current is not null && !Rune.IsLetterOrDigit(letter) && current.Has(letter) ? current
            : first.Has(letter) ? first
            : Second.Value.Has(letter) ? Second.Value
            : ByBlock.GetOrAdd(letter.Value >> 7, _ => Search(letter)) is { } found && found.Has(letter) ? found
            : null;
    }

    private static Lazy<Typeface> BuiltIn(string name) => new(() =>
    {
        using var file = Resources.Open(name);
        return new Typeface(SKTypeface.FromData(SKData.Create(file)));
    });

    // This build of Skia has no fontconfig to ask. Plain sans-serif faces are tried first.
    private static Typeface? Search(Rune letter) => Folders.Where(Directory.Exists)
        .SelectMany(folder => Directory.EnumerateFiles(folder, "*", new EnumerationOptions { RecurseSubdirectories = true }))
        .Where(path =>
            Path.GetExtension(path).ToLowerInvariant() is ".ttf" or ".otf" or ".ttc" && !path.Contains("Emoji", StringComparison.Ordinal))
        .OrderByDescending(path => (path.Contains("Sans", StringComparison.Ordinal), path.Contains("Regular", StringComparison.Ordinal)))
        .ThenBy(path => path, StringComparer.Ordinal)
        .Where(path => Covers(path, letter))
        .Select(path => Installed.GetOrAdd(path, _ => new Typeface(SKTypeface.FromFile(path))))
        .FirstOrDefault();

    private static bool Covers(string path, Rune letter)
    {
        using var outlines = SKTypeface.FromFile(path);
        using var font = outlines is null ? null : new SKFont(outlines);
        return font?.ContainsGlyph(letter.Value) == true;
    }
}
