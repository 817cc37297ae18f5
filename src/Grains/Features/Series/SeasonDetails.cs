using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Series;

/// <summary>
/// Finds the NFO files and posters of seasons.
/// As a source of pictures, it takes an episode's file and a season's number.
/// </summary>
internal sealed class SeasonDetails(Sql sql) : IArtworkSource
{
    public const string Source = "season";

    public string Name => Source;

    /// <summary>The seasons with their own titles, plots and posters.</summary>
    public async Task<List<Season>> AddAsync(List<Season> seasons, WorkMetadata series)
    {
        var samples =
            seasons.ConvertAll(season => season.Episodes.Select(episode => episode.File).DistinctBy(FolderOf).ToList());
        var folders = await ReadAsync([.. samples.SelectMany(files => files)]);
        var seasonsByFolder = samples.SelectMany(files => files).CountBy(FolderOf).ToDictionary();
        return [.. seasons.Zip(samples, Describe)];

        Season Describe(Season season, List<MediaFile> files)
        {
            var own = files.Where(file => seasonsByFolder[FolderOf(file)] == 1);
            var nfo = own.Select(file => folders.Details.GetValueOrDefault(FolderOf(file))?.Season)
                .FirstOrDefault(found => found is not null);
            var named = series.SeasonTitles.FirstOrDefault(title => title.Season == season.Number)?.Title;
            var posters = files.Select(
                file => folders.PosterOf(file, season.Number) is { } poster ? new SeasonPoster(file.Id, poster) : null);
            return season with
            {
                Title = nfo?.Title ?? named ?? season.Title,
                Metadata = nfo ?? WorkMetadata.None,
                Poster = posters.FirstOrDefault(poster => poster is not null),
            };
        }
    }

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if ((await sql.FirstAsync<FileRow>($"{FileRow.Select} WHERE f.id = @id", new { id }))?.ToFile() is not { } file)
        {
            return null;
        }

        var poster = (await ReadAsync([file])).PosterOf(file, int.TryParse(variant, out var number) ? number : null);
        return poster is null
            ? null
            : new PictureSource(SeasonPoster.StampOf(poster), poster.Path, null, 0).Cropped(Thumbnails.Tall);
    }

    private static string FolderOf(MediaFile file) => ArchivePath.Parent(file.Path);

    private async Task<Folders> ReadAsync(List<MediaFile> files)
    {
        var folders = files.Select(FolderOf).Distinct().ToArray();
        var details =
            await FolderDetails.ReadAsync(sql, folders.Concat(files.Select(file => file.Home).OfType<string>()));
        var pictures = await sql.ListAsync<PictureFile>(
            "SELECT path, stamp FROM folder_pictures WHERE folder = ANY(@folders)", new { folders });
        return new Folders(details, pictures.ToDictionary(picture => ArchivePath.Parent(picture.Path)));
    }

    private sealed record Folders(Dictionary<string, FolderDetails> Details, Dictionary<string, PictureFile> Pictures)
    {
        // "season01-poster.jpg" in the series' folder, or else the picture in the season's own.
        public PictureFile? PosterOf(MediaFile file, int? season)
        {
            var named = season is null || file.Home is null
                ? null
                : Details.GetValueOrDefault(file.Home)?.SeasonPosters.GetValueOrDefault(season.Value);
            var hasOwnFolder = file.Home is not null && FolderOf(file) != file.Home;
            return named ?? (hasOwnFolder ? Pictures.GetValueOrDefault(FolderOf(file)) : null);
        }
    }
}
