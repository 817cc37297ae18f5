using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Each folder at the top of a library is a podcast. Loose files at a library's top make one too.</summary>
internal static class PodcastFolders
{
    public const string Podcasts = "audio/podcasts";
    public const string Radio = "audio/radio";

    /// <summary>The names of their scanners, for SQL. The radio has its own.</summary>
    public const string Libraries = "library IN ('podcasts', 'radio')";

    /// <summary>Tells the grains that the podcast in @folder has changed.</summary>
    public const string RaiseRevision =
        $"""
        WITH changed (library, parent) AS (
            SELECT CASE WHEN (@folder || '/') ^@ '{Radio}/' THEN 'radio' ELSE 'podcasts' END, @folder)
        {ParentRevisions.RaiseChanged}
        """;

    /// <summary>The podcast that a folder belongs to. The root of each library of podcasts has two names.</summary>
    public static string Of(string folder) => string.Join('/', folder.Split('/').Take(3));

    public static bool IsRadio(string folder) => ArchivePath.IsWithin(folder, Radio);

    /// <summary>What a podcast answers to besides the ids of its sources.</summary>
    public static string IdOf(string folder) =>
        Ids.From(folder.StartsWith("audio/", StringComparison.Ordinal) ? folder["audio/".Length..] : folder);

    public static string TitleOf(string folder) => folder switch
    {
        Podcasts => "Podcasts",
        Radio => "Radio",
        _ => ReleaseNames.Readable(ArchivePath.Name(folder)).Replace('_', ' '),
    };
}
