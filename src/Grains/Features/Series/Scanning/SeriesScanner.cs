using System.Text.RegularExpressions;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Features.Series.Scanning;

internal sealed record EpisodeReading(SeriesName Series, EpisodeName Name);

/// <summary>Each folder at the top of video/series is a series, and each video below it an episode.</summary>
internal sealed partial class SeriesScanner(ArchiveFiles archive) : CatalogueScanner<EpisodeReading>(Shelf, Root, archive)
{
    public const string Shelf = "series";
    public const string Root = "video/series";

    protected override bool HoldsEpisodes => true;

    protected override IEnumerable<Candidate<EpisodeReading>> Recognize(ScannedFolder folder, string[] below)
    {
        var videos = folder.Files.FindAll(file => MediaTypes.IsVideo(file.Name) && !Sample().IsMatch(StemOf(file)) && !IsDiscMenu(file));
        if (below is not [var top, .. var inner])
        {
            return videos.SelectMany(file => Read([file], EpisodeNames.SeriesTitleIn(StemOf(file)) ?? StemOf(file), [], home: null));
        }

        return inner is [.., var last] && Sample().IsMatch(last) ? [] : Read(videos, ReleaseNames.Readable(top), inner, $"{Root}/{top}");
    }

    protected override Task<List<FoundFile>> CollectAsync(NpgsqlConnection database, List<FoundFile> files) =>
        new SeriesStore(database, Archive, Shelf).CollectAsync(files);

    private static IEnumerable<Candidate<EpisodeReading>> Read(List<FolderEntry> videos, string seriesName, string[] folders, string? home)
    {
        var series = SeasonNames.ReadSeries(seriesName);
        var names = EpisodeNames.Read(series, [.. folders.Select(ReleaseNames.Readable)], videos.ConvertAll(StemOf));
        return videos.Zip(names, (file, name) => new Candidate<EpisodeReading>(file, name.Slot(), home, new EpisodeReading(series, name)));
    }

    private static bool IsDiscMenu(FolderEntry file) => DiscMenu().IsMatch(file.Name);

    // Not "S01E01 - The Sample", nor "S01E01.Blood.Sample".
    [GeneratedRegex(@"^samples?\z|(\S-|[0-9][pi]\..*\.)sample\z|^sample-", RegexOptions.IgnoreCase)]
    private static partial Regex Sample();

    [GeneratedRegex(@"^(VIDEO_TS|VTS_[0-9]{2}_0)\.VOB\z", RegexOptions.IgnoreCase)]
    private static partial Regex DiscMenu();
}
