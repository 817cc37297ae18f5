using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>
/// Fills a library that is laid out for a media centre:
/// with NFO files, backdrops, season posters, VobSub files and "Subs" folders.
/// </summary>
internal abstract class VideoScanner<TReading>(LibraryRules rules, string kind, ArchiveFiles archive)
    : NamedFileScanner<TReading>(rules, kind, archive)
    where TReading : notnull
{
    public override int Version => base.Version + 1;

    protected NearbyFolders Nearby => new(Archive);

    public override IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var items = base.Group(folder).ToList();
        var videos = items.Where(item => item.Clue is Candidate<TReading>).Select(item => item.Files[0]).ToList();
        var stems = videos.Select(video => Path.GetFileNameWithoutExtension(video.Name))
            .ToHashSet(StringComparer.OrdinalIgnoreCase);
        var sidecars = folder.Files
            .Where(file => FolderDetailFiles.IsNfo(file)
                || PictureSubtitles.IsFile(file.Name)
                || FolderDetailFiles.IsPicture(file))
            .ToLookup(file => OwnerOf(file, stems) ?? "", StringComparer.OrdinalIgnoreCase);
        foreach (var item in items)
        {
            var own = item.Clue is Candidate<TReading>
                ? sidecars[Path.GetFileNameWithoutExtension(item.Files[0].Name)]
                : [];
            yield return item with { Files = [.. item.Files.Union(own)] };
        }

        var nfos = ChooseFolderNfos(folder, [.. sidecars[""].Where(FolderDetailFiles.IsNfo)], videos);
        List<FolderEntry> details = [.. nfos, .. sidecars[""].Where(FolderDetailFiles.IsPicture)];
        if (details.Count > 0)
        {
            yield return new ScanItem(folder, FolderDetailFiles.ScanItem, details);
        }

        var subtitles = SubtitleFolders.OwnerOf(folder.Path) is null
            ? []
            : folder.Files.FindAll(file => Subtitle.IsOne(file.Name));
        if (subtitles.Count > 0)
        {
            yield return new ScanItem(folder, SubtitleFolders.ScanItem, subtitles);
        }

        foreach (var file in folder.Files)
        {
            if (WhyUnreadable(file) is { } reason)
            {
                yield return new ScanItem(folder, file.Name, [file]) { Clue = new Unreadable(reason) };
            }
        }
    }

    public override async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        if (item.Clue is Unreadable unreadable)
        {
            problems.Add(item.Files[0], unreadable.Reason);
            return null;
        }

        if (item.Name == FolderDetailFiles.ScanItem)
        {
            return FolderDetailFiles.Read(item, problems);
        }

        if (item.Name == SubtitleFolders.ScanItem)
        {
            return new SubtitleFolder(
                item.Folder.Path, SubtitleFolders.OwnerOf(item.Folder.Path)!, [.. item.Files.Select(item.PathOf)]);
        }

        var found = await base.ReadAsync(item, problems, cancel);
        if (found is not FoundFile video)
        {
            return found;
        }

        video = video with { Contents = video.Contents with { PictureSubtitles = PictureSubtitles.Describe(item) } };
        var nfos = item.Files.Where(FolderDetailFiles.IsNfo)
            .Select(file => FolderDetailFiles.ReadNfo(item, file, problems));
        var nfo = nfos.FirstOrDefault(one => one is { Kind: not (NfoKind.Series or NfoKind.Season) });
        return nfo is null ? video : WithNfo(video, (TReading)video.Reading!, nfo.Metadata);
    }

    public override async Task StoreAsync(
        NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var videos = await StoreFilesAsync(database, replaced, found);
        var folders = videos.Select(video => video.Key.Folder);
        await SubtitleFolders.ReplaceAsync(database, Name, replaced, [.. found.OfType<SubtitleFolder>()], folders);
        var described =
            await FolderDetailFiles.ReplaceAsync(database, Name, replaced, [.. found.OfType<FoundDetails>()]);
        await DescribeParentsAsync(database, [.. described.Union(videos.Select(video => video.Traits.Parent))]);
    }

    /// <summary>Picks the NFO files that describe the folder, the best first.</summary>
    /// <param name="nfos">Those that have no video's name.</param>
    protected abstract IEnumerable<FolderEntry> ChooseFolderNfos(
        ScannedFolder folder, List<FolderEntry> nfos, List<FolderEntry> videos);

    /// <summary>Adds what the NFO file with the video's own name says.</summary>
    protected abstract FoundFile WithNfo(FoundFile video, TReading reading, WorkMetadata nfo);

    /// <summary>For a file that holds video which this library cannot play; null for any other.</summary>
    protected virtual string? WhyUnreadable(FolderEntry file) =>
        Path.GetExtension(file.Name).ToLowerInvariant() is ".nrg" or ".mdf"
        ? "Lada cannot read this kind of disc image. Convert it to an ISO image."
        : null;

    /// <summary>Runs for the parents whose files or folder details have just been stored.</summary>
    protected virtual Task DescribeParentsAsync(NpgsqlConnection database, List<string> parents) => Task.CompletedTask;

    // An NFO file must have the very name of its video, as "Show.S01E01.Recap.nfo" is not that of "Show.S01E01.mkv".
    private static string? OwnerOf(FolderEntry file, HashSet<string> stems)
    {
        var stem = Path.GetFileNameWithoutExtension(file.Name);
        return FolderDetailFiles.IsNfo(file) && !stems.Contains(stem) ? null : Sidecars.OwnerOf(file.Name, stems);
    }

    private sealed record Unreadable(string Reason);
}
