using Dapper;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Features.Movies;

/// <summary>Movies lie loose or in a folder each, at any depth in their libraries.</summary>
internal sealed class MovieScanner(ArchiveFiles archive)
    : VideoScanner<MovieReading>(Rules, LibraryKinds.Movies, archive)
{
    public const string Shelf = "movies";
    public const string Root = "video/movies";

    // An earlier release took each VOB file outside a VIDEO_TS folder for a movie.
    // Such files are now pieces of one, and not lost.
    private const string HideFormerPieces =
        $"""
        WITH changed AS (
            UPDATE files lost SET state = 'hidden'
            WHERE library = '{Shelf}' AND state = 'missing' AND path ILIKE '%.vob'
                AND reading NOT LIKE '%"titles":%' AND EXISTS (
                    SELECT FROM files
                    WHERE folder = lost.folder AND state = 'present' AND reading LIKE '%"titles":%')
            RETURNING library, parent
        )
        {ParentRevisions.RaiseChanged}
        """;

    private static readonly LibraryRules Rules = new(Shelf, ItemKinds.Movie, VersionRule.SameTitle);

    public override async Task FinishAsync(NpgsqlConnection database, int changedItems)
    {
        await base.FinishAsync(database, changedItems);
        await database.ExecuteAsync(HideFormerPieces);
    }

    protected override IEnumerable<Candidate<MovieReading>> Recognize(ScannedFolder folder, string[] below) =>
        new MovieFolder(folder, Nearby).Recognize();

    // A folder with no video holds a disc, or a folder for each part.
    // Otherwise a stray NFO file may be another movie's.
    protected override IEnumerable<FolderEntry> ChooseFolderNfos(
        ScannedFolder folder, List<FolderEntry> nfos, List<FolderEntry> videos)
    {
        return nfos.Where(nfo => IsUsual(nfo) || videos.Count == 0 || NamesTheMovie(StemOf(nfo)))
            .OrderByDescending(IsUsual);

        static bool IsUsual(FolderEntry nfo) => nfo.Name.ToLowerInvariant() is "movie.nfo" or "video_ts.nfo";

        bool NamesTheMovie(string stem) => videos.Select(StemOf).Append(ArchivePath.Name(folder.Path))
            .Any(name => name.StartsWith(stem, StringComparison.OrdinalIgnoreCase));
    }

    protected override FoundFile WithNfo(FoundFile video, MovieReading reading, WorkMetadata nfo) =>
        video with { Reading = reading with { Nfo = nfo }, Title = nfo.Title ?? video.Title };

    protected override async Task<(MovieReading Reading, MediaFacts? Facts)> InspectAsync(
        ScanItem item, MovieReading reading, MediaStart start, ItemProblems problems, CancellationToken cancel)
    {
        var file = item.Files[0];
        if (Dvds.IsImage(file.Name))
        {
            var (titles, problem) = Dvds.ReadImage(item, file);
            if (problem is not null)
            {
                var advice = titles.Count == 0
                    ? " Lada plays images of DVDs. For a Blu-ray, copy the BDMV folder out of the image."
                    : "";
                problems.Add(file, problem + advice);
            }

            return (reading with { Titles = titles }, Dvds.FactsOf(Archive, titles, isImage: true));
        }

        var facts = reading.Titles is null ? null : Dvds.FactsOf(Archive, reading.Titles, isImage: false);
        return facts is null ? await base.InspectAsync(item, reading, start, problems, cancel) : (reading, facts);
    }
}
