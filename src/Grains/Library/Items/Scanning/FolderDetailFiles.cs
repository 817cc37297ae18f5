using System.Text.RegularExpressions;
using Dapper;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

internal sealed record FoundDetails(string Folder, PictureFile? Backdrop, FolderDetails Details);

/// <summary>
/// Reads and stores the files that describe a whole folder: its NFO files, its backdrop and its season posters.
/// </summary>
internal static partial class FolderDetailFiles
{
    /// <summary>The scan's name for these files. No file can have it.</summary>
    public const string ScanItem = "/details";

    private static readonly string[] BackdropNames = ["fanart", "backdrop", "background", "art", "landscape"];

    public static bool IsPicture(FolderEntry file) =>
        MediaTypes.IsPicture(file.Name) && (Backdrop().IsMatch(StemOf(file)) || SeasonPoster().IsMatch(StemOf(file)));

    /// <param name="item">Of its NFO files, an earlier one counts for more.</param>
    public static FoundDetails Read(ScanItem item, ItemProblems problems)
    {
        var details = new FolderDetails();
        foreach (var nfo in item.Files.Where(IsNfo).Select(file => ReadNfo(item, file, problems)).OfType<Nfo>())
        {
            details = nfo.Kind == NfoKind.Season
                ? details with { Season = nfo.Metadata }
                : details with { Work = details.Work?.Over(nfo.Metadata) ?? nfo.Metadata };
        }

        var pictures = item.Files.FindAll(file => !IsNfo(file));
        foreach (var file in pictures.Where(file => SeasonPoster().IsMatch(StemOf(file))))
        {
            details.SeasonPosters.TryAdd(
                SeasonPoster().Match(StemOf(file)).Number("season") ?? 0, Sidecars.PictureOf(item, file));
        }

        var backdrop = pictures
            .Where(file => Backdrop().IsMatch(StemOf(file)))
            .OrderBy(file =>
                Array.IndexOf(BackdropNames, Backdrop().Match(StemOf(file)).Groups["word"].Value.ToLowerInvariant()))
            .ThenBy(file => StemOf(file).Length)
            .Select(file => Sidecars.PictureOf(item, file))
            .FirstOrDefault();
        return new FoundDetails(item.Folder.Path, backdrop, details);
    }

    public static bool IsNfo(FolderEntry file) => NfoReader.IsNfo(file.Name);

    /// <summary>
    /// Null if it says nothing, or cannot be read. That is a problem of its own, and the video is still listed.
    /// </summary>
    public static Nfo? ReadNfo(ScanItem item, FolderEntry file, ItemProblems problems)
    {
        try
        {
            return NfoReader.ReadFile(item.RealPathOf(file));
        }
        catch (InvalidDataException failure)
        {
            problems.Add(file, failure.Message);
        }
        catch (IOException failure) when (failure is not DiskNotAnsweringException)
        {
            problems.Add(file, $"It cannot be read: {failure.Message.TrimEnd('.')}.", mayPass: true);
        }

        return null;
    }

    /// <returns>The parents that have files in or below the changed folders.</returns>
    public static async Task<List<string>> ReplaceAsync(
        NpgsqlConnection database, string library, IReadOnlyList<ItemKey> replaced, List<FoundDetails> found)
    {
        var folders = replaced
            .Where(key => key.Item == ScanItem)
            .Select(key => key.Folder)
            .Union(found.Select(one => one.Folder))
            .ToArray();
        if (folders.Length == 0)
        {
            return [];
        }

        var rows = found.Select(one => new
        {
            one.Folder,
            BackdropPath = one.Backdrop?.Path,
            BackdropStamp = one.Backdrop?.Stamp,
            Details = Sql.ToJson(one.Details),
        });

        // "0" is the character after the slash.
        var parents = await database.QueryAsync<string>(
            $"""
            DELETE FROM folder_details WHERE folder = ANY(@folders);
            INSERT INTO folder_details SELECT * FROM json_populate_recordset(NULL::folder_details, @rows::json);
            SELECT DISTINCT parent FROM unnest(@folders) AS described (folder), LATERAL (
                SELECT DISTINCT parent FROM files
                WHERE path > described.folder || '/' AND path < described.folder || '0' AND {FileTable.IsInLibrary}
            ) AS below
            """,
            new { library, folders, rows = Sql.ToJson(rows) });
        await database.ExecuteAsync(ParentRevisions.Raise, new { library, parents = parents.ToArray() });
        return parents.AsList();
    }

    private static string StemOf(FolderEntry file) => Path.GetFileNameWithoutExtension(file.Name);

    // A season's own backdrop is not that of the series.
    [GeneratedRegex(
        @"^(?!season[0-9-])(.*-)?(?<word>fanart|backdrop|background|landscape|(?<=^)art)[-_]?[0-9]*\z",
        RegexOptions.IgnoreCase)]
    private static partial Regex Backdrop();

    [GeneratedRegex(@"^season[ _-]?((?<season>[0-9]{1,4})|specials)(-poster)?\z", RegexOptions.IgnoreCase)]
    private static partial Regex SeasonPoster();
}
