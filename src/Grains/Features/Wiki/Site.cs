using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Wiki;

/// <summary>One language's edition of Wikipedia or Wiktionary.</summary>
[GenerateSerializer, Immutable, Alias("wiki-site")]
internal sealed record Site(string Language, bool IsWiktionary)
{
    /// <summary>As in the names of its dumps: "enwiki", "zh_min_nanwiktionary".</summary>
    public string Name => Language.Replace('-', '_') + Type;

    /// <summary>As /wikilangs.php takes it.</summary>
    public string Type => IsWiktionary ? "wiktionary" : "wiki";

    public string Project => IsWiktionary ? "Wiktionary" : "Wikipedia";

    public string Host => $"{Language}.{Project.ToLowerInvariant()}.org";

    public string Title => $"{Project} ({Languages.OwnName(Language)})";

    /// <summary>Null for any other project, or for what is no language code.</summary>
    public static Site? Of(string? project, string? language) => (project?.ToLowerInvariant(), Languages.CodeOf(language)) switch
    {
        ("wiki" or "wikipedia", { } code) => new Site(code, IsWiktionary: false),
        ("wiktionary", { } code) => new Site(code, IsWiktionary: true),
        _ => null,
    };
}
