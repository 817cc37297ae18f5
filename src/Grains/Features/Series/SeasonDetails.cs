using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Artwork;
using Lada.Grains.Library.Corrections;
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
    public async Task<List<Season>> AddAsync(SeriesTitle title, List<Season> seasons, WorkMetadata series)
    {
        var fetched = await ReadFetchedAsync(title.Id, [.. seasons.Select(season => season.Number).OfType<int>()]);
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
            var online = fetched.GetValueOrDefault(season.Number ?? -1);
            var onlinePoster = online?.Poster is { } stored ? new SeasonPoster(files[0].Id, stored) : null;
            return season with
            {
                Title = nfo?.Title ?? named ?? season.Title,
                Metadata = (nfo ?? WorkMetadata.None).Over(online?.Metadata),
                Poster = posters.FirstOrDefault(poster => poster is not null) ?? onlinePoster,
            };
        }
    }

    public async Task<Thumbnail?> FindAsync(string id, string? variant)
    {
        if (await sql.FirstAsync<FileRow>($"{FileRow.Select} WHERE f.id = @id", new { id }) is not { } row)
        {
            return null;
        }

        var file = row.ToFile();
        var isNumbered = int.TryParse(variant, out var number);
        if ((await ReadAsync([file])).PosterOf(file, isNumbered ? number : null) is { } poster)
        {
            return new PictureSource(SeasonPoster.StampOf(poster), poster.Path, null, 0).Cropped(Thumbnails.Tall);
        }

        var stored = isNumbered ? (await ReadFetchedAsync(row.Parent, [number])).GetValueOrDefault(number)?.Poster : null;
        return stored is null ? null : new PictureSource(SeasonPoster.StampOf(stored), stored.Path, file.Path, 0).Cropped(Thumbnails.Tall);
    }

    private static string FolderOf(MediaFile file) => ArchivePath.Parent(file.Path);

    private async Task<Dictionary<int, FetchedSeason>> ReadFetchedAsync(string series, List<int> numbers)
    {
        var works = numbers.ConvertAll(number => FetchedFacts.SeasonOf(Correction.WorkOf(SeriesScanner.Shelf, series), number));
        var rows = await sql.ListAsync<(int Number, string? Metadata, string? Poster)>(
            "SELECT number, metadata, poster FROM unnest(@numbers, @works) AS seasons (number, work) JOIN fetched_facts USING (work)",
            new { numbers, works });
        return rows.ToDictionary(
            row => row.Number, row => new FetchedSeason(FetchedFacts.Parse(row.Metadata), StoredPictures.FileOf(row.Poster)));
    }

    private async Task<Folders> ReadAsync(List<MediaFile> files)
    {
        var folders = files.Select(FolderOf).Distinct().ToArray();
        var details =
            await FolderDetails.ReadAsync(sql, folders.Concat(files.Select(file => file.Home).OfType<string>()));
        var pictures = await sql.ListAsync<PictureFile>(
            "SELECT path, stamp FROM folder_pictures WHERE folder = ANY(@folders)", new { folders });
        return new Folders(details, pictures.ToDictionary(picture => ArchivePath.Parent(picture.Path)));
    }

    private sealed record FetchedSeason(WorkMetadata? Metadata, PictureFile? Poster);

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
