using Dapper;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>
/// Adopts everything in the YouTube libraries, and any other folder of the archive that yt-dlp has evidently filled.
/// </summary>
internal sealed class YoutubeScanner(ArchiveFiles archive, MemoryBudget budget) : IScanner
{
    /// <summary>That of the default library.</summary>
    public const string Root = "youtube";

    private const int ChangesWorthNewStatistics = 200;
    private const int ChangesThatOccupyAutovacuum = 20_000;

    public string Name => VideoItems.Library;

    public int Version => 5;

    public IReadOnlyList<string> Roots => [.. archive.Layout.RootsOf(LibraryKinds.Youtube), ""];

    public IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var items = VideoGrouping.Group(folder);
        var isAdopted = folder.Root.Length > 0
            || folder.Files.Exists(file => VideoNames.IsInfoJson(file.Name))
            || items.Exists(item => VideoNames.IsFromADownloader(item.Name));
        if (!isAdopted)
        {
            return [];
        }

        return ShowFolder.Find(folder, items) is { } show ? [.. items, show] : items;
    }

    public long BulkOf(ScanItem item) => item.Files.Where(IsBulky).Sum(file => file.Size);

    public async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        using var memory = new MemoryBudget.Reservation(budget);
        return await new ItemReader(item, problems, memory, cancel).ReadAsync();
    }

    public async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var findings = found.Cast<Findings>().ToList();
        var videos = await new VideoIdentities(database, archive)
            .SettleAsync([.. findings.Select(finding => finding.Video).OfType<FoundVideo>()]);
        var channels = new ChannelStore(database);
        var playlists = new PlaylistStore(database);

        var touched = await new VideoStore(database, archive).ReplaceAsync(replaced, videos);
        await channels.ReplaceAsync(replaced, findings, videos);
        await channels.RecountAsync(touched);
        await playlists.ReplaceAsync(replaced, [.. findings.Select(finding => finding.Playlist).OfType<FoundPlaylist>()], videos);
    }

    public async Task FinishAsync(NpgsqlConnection database, int changedItems)
    {
        await new LeftOutVideos(database, archive.Layout).HideAsync();
        await new VideoSuccession(database).RunAsync();
        await new GuessedChannels(database).SettleAsync();
        await database.ExecuteAsync($"{YoutubeSql.DropEmptyGroups}; {YoutubeSql.RaiseRevision}");

        var alive = new Lazy<Task<NumberSet>>(async () =>
            NumberSet.Of(await database.QuerySingleAsync<int[]>("SELECT ARRAY(SELECT number FROM videos)")));
        await VideoIndex.Headlines.CompactAsync(database, alive);
        await VideoIndex.Texts.CompactAsync(database, alive);
        await VideoIndex.Speech.CompactAsync(database, alive);
        if (changedItems >= ChangesWorthNewStatistics)
        {
            // Pages can then be answered from the indexes alone, without waiting for autovacuum.
            await database.ExecuteAsync(
                "VACUUM (ANALYZE, SKIP_LOCKED) videos, channels, playlists, playlist_entries, word_postings");
        }

        if (changedItems >= ChangesThatOccupyAutovacuum)
        {
            // Otherwise it competes with the first visitors for many seconds.
            await database.ExecuteAsync("VACUUM (ANALYZE, SKIP_LOCKED) files, items, video_details");
        }
    }

    // A large info.json may be a long playlist's.
    private static bool IsBulky(FolderEntry file) => Subtitle.SuitsBrowsers(file.Name)
        || (file.Size > InfoJson.LargestReadWhole && VideoNames.IsInfoJson(file.Name));
}
