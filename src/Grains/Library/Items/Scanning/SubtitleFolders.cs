using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <param name="Owner">The folder of the videos that they are for.</param>
/// <param name="Paths">Its subtitle files.</param>
internal sealed record SubtitleFolder(string Folder, string Owner, string[] Paths);

/// <summary>
/// Gives the files in "Subs" folders to the videos above them.
/// A scan reads each folder by itself and in any order, so they are
/// matched whenever either side is stored.
/// </summary>
internal static partial class SubtitleFolders
{
    /// <summary>The scan's name for such a folder's files. No file can have it.</summary>
    public const string ScanItem = "/subtitles";

    public static bool IsOne(string name) => FolderName().IsMatch(name);

    /// <summary>The folder of the videos, for "Subs" and for a folder in it. Null for any other.</summary>
    public static string? OwnerOf(string folder) =>
        new[] { folder, ArchivePath.Parent(folder) }
            .Where(path => IsOne(ArchivePath.Name(path)))
            .Select(ArchivePath.Parent)
            .FirstOrDefault();

    /// <param name="videoFolders">The folders of the videos that have just been stored.</param>
    public static async Task ReplaceAsync(
        NpgsqlConnection database,
        string library,
        IReadOnlyList<ItemKey> replaced,
        List<SubtitleFolder> found,
        IEnumerable<string> videoFolders)
    {
        var folders = replaced
            .Where(key => key.Item == ScanItem)
            .Select(key => key.Folder)
            .Union(found.Select(one => one.Folder))
            .ToArray();
        var changedOwners = folders.Select(OwnerOf).OfType<string>().ToList();
        var stored = await database.QueryAsync<(string Owner, string Path)>(
            """
            DELETE FROM subtitle_folders WHERE folder = ANY(@folders);
            INSERT INTO subtitle_folders SELECT * FROM json_populate_recordset(NULL::subtitle_folders, @rows::json);
            SELECT owner, unnest(paths) FROM subtitle_folders WHERE owner = ANY(@owners) ORDER BY folder
            """,
            new { folders, rows = Sql.ToJson(found), owners = changedOwners.Union(videoFolders).ToArray() });
        var byOwner = stored.ToLookup(row => row.Owner, row => row.Path);
        var owners = changedOwners.Union(byOwner.Select(owner => owner.Key)).ToArray();
        if (owners.Length > 0)
        {
            await AttachAsync(database, library, owners, byOwner);
        }
    }

    private static async Task AttachAsync(
        NpgsqlConnection database, string library, string[] owners, ILookup<string, string> subtitles)
    {
        var videos = await database.QueryAsync<Video>(
            $"""
            SELECT id, folder, path, slot, part, contents FROM files
            WHERE folder = ANY(@owners) AND {FileTable.IsInLibrary} AND state = 'present'
            """,
            new { library, owners });
        var rows = videos
            .GroupBy(video => video.Folder)
            .SelectMany(folder => Attach([.. folder], subtitles[folder.Key]))
            .Select(video => new { video.Id, video.Contents });
        await database.ExecuteAsync(
            $"""
            WITH changed AS (
                UPDATE files f SET contents = attached.contents
                FROM json_populate_recordset(NULL::files, @rows::json) AS attached
                WHERE f.id = attached.id AND f.contents <> attached.contents RETURNING f.library, f.parent
            )
            {ParentRevisions.RaiseChanged}
            """,
            new { rows = Sql.ToJson(rows) });
    }

    private static IEnumerable<Video> Attach(List<Video> videos, IEnumerable<string> paths)
    {
        var byVideo = paths
            .SelectMany(path =>
                VideosOf(path, videos).Select(video => (video.Id, Subtitle: SubtitleNames.InFolder(path, video.Stem))))
            .ToLookup(pair => pair.Id, pair => pair.Subtitle);
        foreach (var video in videos)
        {
            var contents = Sql.FromJson<MediaContents>(video.Contents);
            var beside = contents.Subtitles.Where(subtitle => ArchivePath.Parent(subtitle.Path) == video.Folder);
            var attached = contents with { Subtitles = [.. beside, .. byVideo[video.Id]] };
            yield return video with { Contents = Sql.ToJson(attached) };
        }
    }

    // "Subs/STEM/2_English.srt" and "Subs/STEM.en.srt" name their video.
    // "Subs/English.srt" is for the folder's only work.
    private static List<Video> VideosOf(string subtitle, List<Video> videos)
    {
        var folder = ArchivePath.Name(ArchivePath.Parent(subtitle));
        var stems = videos.Select(video => video.Stem).ToHashSet(StringComparer.OrdinalIgnoreCase);
        var stem = stems.Contains(folder) ? folder : Sidecars.OwnerOf(subtitle, stems);
        if (stem is not null)
        {
            return videos.FindAll(video => video.Stem.Equals(stem, StringComparison.OrdinalIgnoreCase));
        }

        var works = videos.FindAll(video => !Extras.IsSlot(video.Slot));
        var isForAnother = !IsOne(folder) && SubtitleNames.LanguageNamed(folder) is null;
        var isOneWork = works.DistinctBy(video => (video.Slot, video.Part)).Count() == 1;
        return isOneWork && !isForAnother ? works : [];
    }

    [GeneratedRegex(@"^(subs?|subtitles?|vobsubs?)\z", RegexOptions.IgnoreCase)]
    private static partial Regex FolderName();

    private sealed record Video(string Id, string Folder, string Path, string Slot, int Part, string Contents)
    {
        public string Stem => System.IO.Path.GetFileNameWithoutExtension(Path);
    }
}
