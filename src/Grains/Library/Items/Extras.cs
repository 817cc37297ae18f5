using System.Text.RegularExpressions;
using Lada.Grains.Platform.Text;
using static Lada.Grains.Library.Items.ReleaseNames;

namespace Lada.Grains.Library.Items;

/// <summary>A word that marks a video as an extra.</summary>
/// <param name="Kind">What pages call such a video.</param>
/// <param name="IsSure">False for a word that also names ordinary things, as "Shorts" does.</param>
internal sealed record ExtraMark(string Kind, bool IsSure);

/// <summary>
/// Knows the folders and suffixes by which Kodi, Plex and Jellyfin mark what comes with a movie or a series.
/// </summary>
internal static partial class Extras
{
    public const string General = "Extra";

    /// <summary>No movie's or episode's slot begins like this.</summary>
    public const string SlotStart = "+extra ";

    /// <summary>Null if the folder is none of extras.</summary>
    public static ExtraMark? OfFolder(string name)
    {
        var letters = Folding.Letters(name);
        return OfWord(letters) ?? (letters.EndsWith('s') ? OfWord(letters[..^1]) : null);
    }

    /// <summary>For a name such as "Dust-trailer"; null if it has no such suffix.</summary>
    public static ExtraMark? OfSuffix(string stem)
    {
        var suffix = Suffix().Match(stem);
        return suffix.Success ? OfWord(suffix.Groups["word"].Value.ToLowerInvariant()) : null;
    }

    public static string WithoutSuffix(string stem) => OfSuffix(stem) is null ? stem : Suffix().Replace(stem, "");

    public static string TitleOf(string stem) =>
        Title(WithoutSuffix(stem), IsPacked(stem)) ?? Prose.Line(stem, 200) ?? General;

    /// <summary>
    /// It differs from the slot of every movie and episode, so an extra never becomes a version of one.
    /// </summary>
    public static string SlotOf(string stem) => SlotStart + Key(stem);

    public static bool IsSlot(string slot) => slot.StartsWith(SlotStart, StringComparison.Ordinal);

    private static ExtraMark? OfWord(string letters) => letters switch
    {
        "trailer" or "teaser" => new("Trailer", IsSure: true),
        "featurette" => new("Featurette", IsSure: true),
        "behindthescenes" or "makingof" => new("Behind the scenes", IsSure: true),
        "deleted" or "deletedscene" => new("Deleted scene", IsSure: true),
        "interview" => new("Interview", IsSure: true),
        "extra" or "bonus" or "bonusdisc" or "bonusfeature" or "bonusmaterial" or "specialfeature" =>
            new(General, IsSure: true),
        "short" => new("Short", IsSure: false),
        "scene" => new("Scene", IsSure: false),
        "clip" => new("Clip", IsSure: false),
        "other" => new(General, IsSure: false),
        _ => null,
    };

    [GeneratedRegex(@"(?<=\S)-(?<word>[A-Za-z]+)[0-9]*\z")]
    private static partial Regex Suffix();
}
