using Dapper;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Trash;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Features.Youtube.Keeping;

/// <summary>Takes deleted videos off the lists, and notes them so that no source fetches them again.</summary>
internal sealed class VideoDeletion(ArchiveFiles archive, Sql sql) : IDeletionHook
{
    private const string Drop =
        """
        DELETE FROM deleted_videos WHERE id = ANY(@ids);
        DELETE FROM video_details WHERE id = ANY(@ids);
        WITH dropped AS (
            DELETE FROM videos WHERE id = ANY(@ids) RETURNING id, origin, channel_id, folder_channel, title, duration, published
        )
        INSERT INTO deleted_videos TABLE dropped RETURNING channel_id
        """;

    public string Library => VideoItems.Library;

    public async Task AfterDeleteAsync(NpgsqlConnection database, List<string> items)
    {
        var channels = await database.QueryAsync<string>(Drop, new { ids = items.ConvertAll(VideoItems.VideoOf) });
        await new ChannelStore(database).RecountAsync([.. channels]);
        await database.ExecuteAsync($"{YoutubeSql.DropEmptyGroups}; {YoutubeSql.RaiseRevision}");
    }

    public async Task<Deletion?> PlanOwnFilesAsync(string parent)
    {
        var places = await sql.ListAsync<(string Folder, string Item, string Title)>(
            "SELECT d.folder, d.item, c.title FROM channel_folders d JOIN channels c ON c.id = d.channel_id WHERE c.id = @parent",
            new { parent });
        var keys = new List<(string Folder, string Item)>();
        var files = new Dictionary<string, long>();
        foreach (var (folder, item, _) in places)
        {
            var own = await archive.Disks.Of(folder).RunAsync(() => ListOwnFiles(folder, item));
            own.ForEach(file => files[ArchivePath.Join(folder, file.Name)] = file.Size);
            if (own.Count > 0)
            {
                keys.Add((folder, item));
            }
        }

        if (files.Count == 0)
        {
            return null;
        }

        var title = $"{places[0].Title} (the channel's own files)";
        return new Deletion(title, Library, Items: [], [.. files.Keys], files.Values.Sum()) { ScanKeys = keys };
    }

    private List<FolderEntry> ListOwnFiles(string folder, string item)
    {
        if (archive.Locate(folder) is not { } found)
        {
            return [];
        }

        var files = Disk.List(found.RealPath).FindAll(file => file.Kind == EntryKind.File);
        if (archive.Layout.LibraryOf(folder)?.MayDelete == true)
        {
            var isShow = item == ShowFolder.ItemName;
            return files.FindAll(file => isShow ? SidecarNames.IsFolderSidecar(file.Name) : IsOfChannel(file.Name, item));
        }

        var stem = Path.Join(found.RealPath, item);
        var ladas = ListFiles.ReadOwn(stem) is { } info ? new ChannelPictures(stem, info).ListOwnFiles() : [];
        return files.FindAll(file => ladas.Contains(Path.Join(found.RealPath, file.Name)));
    }

    private static bool IsOfChannel(string name, string item) => new SidecarNames([item + ".mkv"]).OwnersOf(name).Count > 0;
}
