using System.Text.RegularExpressions;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Features.Series.Scanning;

internal sealed record EpisodeReading(SeriesName Series, EpisodeName Name);

/// <summary>Each folder at the top of video/series is a series, and each video below it an episode.</summary>
internal sealed partial class SeriesScanner(ArchiveFiles archive)
    : NamedFileScanner<EpisodeReading>(Rules, LibraryKinds.Series, archive)
{
    public const string Shelf = "series";
    public const string Root = "video/series";

    private static readonly LibraryRules Rules = new(Shelf, ItemKinds.Episode, VersionRule.SameLength);

    protected override bool HoldsEpisodes => true;

    /// <param name="folders">Those between the series' own folder and the file.</param>
    public static Candidate<EpisodeReading> CandidateOf(FolderEntry file, EpisodeReading reading, string[] folders, string? home)
    {
        var name = reading.Name;
        var candidate = new Candidate<EpisodeReading>(file, name.TitleOrNumber(), name.Slot(), home, reading)
        {
            Words = name.Title is null ? null : SearchWords.Of(name.Title),
        };
        if (name.Episode is not null || name.Date is not null)
        {
            return candidate;
        }

        // With no number there is only the title to go by, and many videos are called "Christmas".
        var variant = Namesakes.Variant(name.Title ?? "", Namesakes.Qualifier(StemOf(file)));
        return candidate with { Variant = $"{variant} {string.Join('/', folders)}" };
    }

    protected override IEnumerable<Candidate<EpisodeReading>> Recognize(ScannedFolder folder, string[] below)
    {
        var videos = folder.Files.FindAll(file => MediaTypes.IsVideo(file.Name) && !Sample().IsMatch(StemOf(file)) && !IsDiscMenu(file));
        if (below is not [var top, .. var inner])
        {
            return videos.SelectMany(file => Read([file], EpisodeNames.SeriesTitleIn(StemOf(file)) ?? StemOf(file), [], home: null));
        }

        var holdsSamples = inner is [.., var last] && Sample().IsMatch(last);
        return holdsSamples ? [] : Read(videos, ReleaseNames.Readable(top), inner, $"{folder.Root}/{top}");
    }

    protected override Task<List<FoundFile>> CollectAsync(NpgsqlConnection database, List<FoundFile> files) =>
        new SeriesStore(database, Archive, Shelf).CollectAsync(files);

    private static IEnumerable<Candidate<EpisodeReading>> Read(List<FolderEntry> videos, string seriesName, string[] folders, string? home)
    {
        var series = SeasonNames.ReadSeries(seriesName);
        var names = EpisodeNames.Read(series, [.. folders.Select(ReleaseNames.Readable)], videos.ConvertAll(StemOf));
        return videos.Zip(names, (file, name) => CandidateOf(file, new EpisodeReading(series, name), folders, home));
    }

    private static bool IsDiscMenu(FolderEntry file) => DiscMenu().IsMatch(file.Name);

    // Not "S01E01 - The Sample", nor "S01E01.Blood.Sample".
    [GeneratedRegex(@"^samples?\z|(\S-|[0-9][pi]\..*\.)sample\z|^sample-", RegexOptions.IgnoreCase)]
    private static partial Regex Sample();

    [GeneratedRegex(@"^(VIDEO_TS|VTS_[0-9]{2}_0)\.VOB\z", RegexOptions.IgnoreCase)]
    private static partial Regex DiscMenu();
}
