using System.Globalization;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Series;
using Lada.Grains.Features.Series.Names;
using Lada.Grains.Features.Series.Scanning;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Features.Lectures;

/// <summary>
/// Each folder in a library of lectures that holds recordings is a course, which is played as a series.
/// </summary>
internal sealed partial class LectureScanner(ArchiveFiles archive)
    : NamedFileScanner<EpisodeReading>(Rules, LibraryKinds.Lectures, archive)
{
    public const string Root = "video/lectures";

    private static readonly LibraryRules Rules = new(SeriesTitle.Courses, ItemKinds.Lecture, VersionRule.SameLength);

    protected override bool HoldsEpisodes => true;

    public override async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var files = await StoreFilesAsync(database, replaced, found);
        await SeriesFacts.RefreshAsync(database, [.. files.Select(file => file.Traits.Parent).Distinct()]);
    }

    protected override IEnumerable<Candidate<EpisodeReading>> Recognize(ScannedFolder folder, string[] below)
    {
        // A library's top folder can be one course.
        var top = folder.Root == Root ? null : Archive.Layout.LibraryOf(folder.Path)?.Name;
        var path = Prose.Line(string.Join(" / ", below.Select(ReleaseNames.Readable)), 200);
        var course = new SeriesName(path ?? top ?? "Lectures", Year: null);
        var (files, titles) = (folder.Files.FindAll(file => MediaTypes.IsPlayable(file.Name)), TitlesIn(folder));
        var names = EpisodeNames.Read(course, [], files.ConvertAll(StemOf));
        return files.Zip(names, (file, name) =>
        {
            if (Day().Match(StemOf(file)) is { Success: true } day)
            {
                var part = day.Number("part");
                var title = titles.GetValueOrDefault(StemOf(file)) ?? (part is null ? null : $"Recording {part}");
                name = new EpisodeName
                {
                    Date = day.Groups["day"].Value,
                    Part = part?.ToString("D3", CultureInfo.InvariantCulture),
                    Title = title,
                };
            }

            return SeriesScanner.CandidateOf(file, new EpisodeReading(course, name), [], folder.Path);
        });
    }

    protected override Task<List<FoundFile>> CollectAsync(NpgsqlConnection database, List<FoundFile> files) =>
        new SeriesStore(database, Archive, Name).CollectAsync(files);

    // Portals mostly give each recording the course's title, which says nothing. A damaged ledger is its source's to report.
    private static Dictionary<string, string> TitlesIn(ScannedFolder folder)
    {
        try
        {
            var ledger = Ledger.Read(folder.RealPath) ?? new Ledger();
            return ledger.Entries.Where(entry => entry.Title is not null && entry.Title != ledger.Head.Title)
                .DistinctBy(entry => entry.Stem)
                .ToDictionary(entry => entry.Stem, entry => entry.Title!);
        }
        catch (Exception failure) when (failure is InvalidDataException or IOException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"^(?<day>[0-9]{4}-[0-9]{2}-[0-9]{2})(_(?<part>[0-9]{1,3}))?\z")]
    private static partial Regex Day();
}
