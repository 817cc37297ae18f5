using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts;

/// <summary>Each folder at the top of the two roots is a podcast. Loose files at a root's top make one too.</summary>
internal static class PodcastFolders
{
    public const string Podcasts = "audio/podcasts";
    public const string Radio = "audio/radio";

    /// <summary>Their libraries, for SQL. Each has its root's name.</summary>
    public const string Libraries = "library IN ('podcasts', 'radio')";

    /// <summary>Tells the grains that the podcast in @folder has changed.</summary>
    public const string RaiseRevision =
        $"WITH changed (library, parent) AS (SELECT split_part(@folder, '/', 2), @folder) {ParentRevisions.RaiseChanged}";

    public static readonly string[] Roots = [Podcasts, Radio];

    /// <summary>The podcast that a folder below a root belongs to.</summary>
    public static string Of(string folder) => string.Join('/', folder.Split('/').Take(3));

    public static bool IsRadio(string folder) => ArchivePath.IsWithin(folder, Radio);

    /// <summary>What a podcast answers to besides the ids of its sources.</summary>
    public static string IdOf(string folder) => Ids.From(folder["audio/".Length..]);

    public static string TitleOf(string folder) => folder switch
    {
        Podcasts => "Podcasts",
        Radio => "Radio",
        _ => ReleaseNames.Readable(ArchivePath.Name(folder)).Replace('_', ' '),
    };
}
