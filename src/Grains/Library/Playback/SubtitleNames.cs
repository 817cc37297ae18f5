using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback;

/// <summary>Finds the language in the names that subtitles have in a "Subs" folder, such as "2_English.srt".</summary>
internal static class SubtitleNames
{
    private const string EnglishNames =
        """
        arabic=ar basque=eu bengali=bn bokmal=no bosnian=bs brazilian=pt-BR bulgarian=bg catalan=ca chinese=zh
        croatian=hr czech=cs danish=da dutch=nl english=en estonian=et filipino=tl finnish=fi french=fr galician=gl
        german=de greek=el hebrew=he hindi=hi hungarian=hu icelandic=is indonesian=id italian=it japanese=ja
        korean=ko latvian=lv lithuanian=lt macedonian=mk malay=ms norwegian=no persian=fa polish=pl portuguese=pt
        romanian=ro russian=ru serbian=sr slovak=sk slovenian=sl spanish=es swedish=sv tamil=ta telugu=te thai=th
        turkish=tr ukrainian=uk vietnamese=vi
        """;

    private static readonly string[] Flags = ["forced", "sdh"];

    private static readonly Dictionary<string, string> CodesByName = EnglishNames
        .Split([' ', '\n', '\r'], StringSplitOptions.RemoveEmptyEntries)
        .Select(pair => pair.Split('='))
        .ToDictionary(pair => pair[0], pair => pair[1], StringComparer.OrdinalIgnoreCase);

    /// <summary>
    /// The code of a language that is given by its English name or by a code; null for any other word.
    /// </summary>
    public static string? LanguageNamed(string word) =>
        CodesByName.GetValueOrDefault(word) ?? (word.Length <= 3 ? TrackLanguages.CodeOf(word) : null);

    /// <param name="videoStem">The name of the video that it is for, which the subtitle's may begin with.</param>
    public static Subtitle InFolder(string path, string videoStem)
    {
        var stem = Path.GetFileNameWithoutExtension(path);
        var rest = FileNames.Display(
            stem.StartsWith(videoStem, StringComparison.OrdinalIgnoreCase) ? stem[videoStem.Length..] : stem);
        var words = rest.Split(['.', '_', '-', ' ', '(', ')', '[', ']'], StringSplitOptions.RemoveEmptyEntries);
        var flags = Flags.Where(flag => words.Contains(flag, StringComparer.OrdinalIgnoreCase)).ToList();
        var others = words.Where(word => !flags.Contains(word, StringComparer.OrdinalIgnoreCase)).ToList();

        // Short words of a title look like codes, so only the last word can be one.
        var language = others.Select(word => CodesByName.GetValueOrDefault(word))
            .LastOrDefault(code => code is not null)
            ?? LanguageNamed(others.LastOrDefault() ?? "")
            ?? LanguageNamed(ArchivePath.Name(ArchivePath.Parent(path)))
            ?? Prose.Line(string.Join(' ', others), 40);
        return new Subtitle(string.Join('.', flags.Prepend(language).OfType<string>()), path);
    }
}
