using Lada.Grains.Features.Youtube.Comments;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Items.Scanning;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Reads one item. An info.json is believed, so ffprobe runs only for a file that has none and whose header is doubtful.</summary>
internal sealed class ItemReader(
    ScanItem item, ItemProblems problems, MemoryBudget.Reservation memory, CancellationToken cancel)
{
    private readonly List<FolderEntry> pictures = [.. item.Files.Where(file => MediaTypes.IsPicture(file.Name))];
    private FolderEntry? infoJsonWithComments;

    /// <summary>With no path in it, so that a moved video keeps its cached thumbnail.</summary>
    public static string StampOf(string owner, FolderEntry source) =>
        Digest.Of($"{owner} {source.Size} {source.Modified.Ticks}");

    public async Task<Findings> ReadAsync()
    {
        if (item.Name == ShowFolder.ItemName)
        {
            return new Findings(Video: null, Channel: null, Playlist: null, ShowFolder.Read(item, problems));
        }

        var info = await ReadInfoJsonAsync();
        var list = info?.IsList() == true ? info : null;
        var channel = list?.ToChannel();
        var playlist = channel is null ? list?.ToPlaylist() : null;
        return new Findings(
            await ReadVideoAsync(list is null ? info?.ToVideo() : null),
            channel is null ? null : WithPictures(channel),
            playlist is null ? null : playlist with { Folder = item.Folder.Path, Item = item.Name });
    }

    private async Task<InfoJson?> ReadInfoJsonAsync()
    {
        var first = await ReadOneOfAsync(
            item.Files.Where(file => VideoNames.IsInfoJson(file.Name) && !VideoNames.IsRefreshed(file.Name)));
        return await ReadOneOfAsync(item.Files.Where(file => VideoNames.IsRefreshed(file.Name))) is { } newer
            ? first?.UpdateFrom(newer) ?? newer
            : first;
    }

    private async Task<InfoJson?> ReadOneOfAsync(IEnumerable<FolderEntry> files)
    {
        foreach (var file in files.OrderBy(file => file.Name.Length))
        {
            try
            {
                var info = await InfoJson.ReadAsync(item.RealPathOf(file), memory, cancel);
                if (info.HasComments)
                {
                    infoJsonWithComments = file;
                }

                return info;
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException)
            {
                problems.Add(file, $"The info.json cannot be used: {failure.Message}.", mayPass: failure is IOException);
            }
        }

        return null;
    }

    // An info.json proves no video: yt-dlp writes it before the download.
    private async Task<FoundVideo?> ReadVideoAsync(VideoFacts? described)
    {
        var media = item.Files
            .Where(file => MediaTypes.IsPlayable(file.Name))
            .Select(Inspect)
            .OrderBy(file => (file.Fault is not null, MediaTypes.IsAudio(file.Entry.Name), file.CopyHeight > 0, -file.Entry.Size))
            .ToList();
        if (media is not [var main, ..])
        {
            return null;
        }

        var facts = described is { Duration: > 0 } || (described is not null && main.Fault is not null)
            ? described
            : await ProbeAsync(main, described);
        foreach (var file in media.Where(file => file.Fault is not null && (file != main || described is not null)))
        {
            problems.Add(file.Entry, file.Fault!);
        }

        return facts is null ? null : await CompleteAsync(facts, media);
    }

    private Media Inspect(FolderEntry file)
    {
        var start = MediaStart.Read(item.RealPathOf(file), file.Size);
        using var handle = start.Fault is null ? Disk.OpenRead(item.RealPathOf(file)) : null;
        var header = handle is null ? null : MediaHeaders.TryRead(handle, file.Name);
        return new Media(file, VideoNames.Split(file.Name).CopyHeight, start) { Header = header };
    }

    private async Task<VideoFacts?> ProbeAsync(Media main, VideoFacts? described)
    {
        MediaFacts? probed = null;
        try
        {
            probed = main.Header ??= await Ffmpeg.ProbeAsync(item.RealPathOf(main.Entry), cancel);
            if (probed is { Width: 0, HasSound: false })
            {
                throw new ProgramFailedException("it has neither picture nor sound");
            }
        }
        catch (ProgramFailedException failure)
        {
            problems.Add(main.Entry, main.Fault ?? $"ffprobe cannot read the file: {failure.Message}.");
            return described;
        }
        catch (ProgramUnavailableException failure)
        {
            problems.Add(main.Entry, $"Its length is unknown: {failure.Message}.", mayPass: true);
        }

        if (described is null)
        {
            var nfo = NfoSidecar.Read(item, problems);
            return new UndescribedVideo(item.Name, item.Folder.Below, probed, nfo).ToFacts(main.Start.Fingerprint);
        }

        return probed is null
            ? described
            : described with { Duration = probed.Duration, Width = probed.Width, Height = probed.Height };
    }

    private async Task<FoundVideo> CompleteAsync(VideoFacts facts, List<Media> media)
    {
        var (channel, isChannelGuessed) = ChannelOf(facts);
        var texts = new SidecarTexts(item, problems, memory, cancel);
        var details = facts.Details with { Subtitles = texts.Subtitles(), Cards = await texts.CardsAsync(facts) };
        string?[] headline = [facts.Title, channel.Title];
        string?[] rest = [facts.Id, .. details.Tags, .. details.Chapters.Select(chapter => chapter.Title), details.Description];
        var headlineWords = SearchWords.Of(headline);
        return new FoundVideo(
            facts,
            channel,
            facts.Downloaded ?? media[0].Entry.Modified,
            media.ConvertAll(file => Describe(file, facts, media[0], details)),
            headlineWords,
            headlineWords + SearchWords.Of(rest),
            Sql.ToJson(details))
        {
            IsChannelGuessed = isChannelGuessed,
            Transcripts = await texts.TranscriptsAsync(),
        };
    }

    private FoundFile Describe(Media file, VideoFacts facts, Media main, VideoDetails details)
    {
        var audioOnly = facts.AudioOnly || MediaTypes.IsAudio(file.Entry.Name);
        var isSizeKnown = !audioOnly && (file.CopyHeight == 0 || (file == main && !facts.Described));

        // Of several pictures, the plainest name is the one that yt-dlp chose as best.
        FolderEntry? picture =
            pictures.Count == 0
                ? null
                : pictures.MinBy(entry => (Path.GetFileNameWithoutExtension(entry.Name) != item.Name, -entry.Size));

        // An id says more than the bytes in a file's middle would, and those cost a seek.
        var traits = FileTraits.Read(item, file.Entry, file.Start, hashesMiddle: facts.IdSource != IdSource.Certain);
        return new FoundFile(item.Key, traits with { Duration = file.Header?.Duration ?? facts.Duration }, Title: "", file.Header)
        {
            Width = isSizeKnown ? facts.Width : 0,
            Height = isSizeKnown ? facts.Height : 0,
            Contents = new MediaContents(file.Header?.AudioLanguages ?? [], details.Subtitles),
            Reading = CommentFiles.Of(item, infoJsonWithComments),
            AudioOnly = audioOnly,
            CopyHeight = file.CopyHeight,
            Broken = file.Fault is not null,
            Picture = picture is { } found ? item.PathOf(found) : null,
            PictureStamp = StampOf(facts.Id, picture ?? main.Entry),
        };
    }

    private (Owner Channel, bool IsGuess) ChannelOf(VideoFacts facts)
    {
        if (facts.Channel is not null)
        {
            return (facts.Channel, IsGuess: false);
        }

        var folder = VideoFolder.Read(item.Folder.Below, NamedVideo.Read(item.Name));
        return (folder.Channel ?? folder.Guess(facts.ChannelName), IsGuess: folder.Channel is null);
    }

    // yt-dlp saves a channel's avatar as its thumbnail, and the banner only when asked for all thumbnails.
    private FoundChannel WithPictures(FoundChannel channel)
    {
        var avatar = Picture(suffix => suffix.Contains("avatar", StringComparison.Ordinal))
            ?? Picture(suffix => suffix.Length == 0);
        var banner = Picture(suffix => suffix.Contains("banner", StringComparison.Ordinal));
        return channel with
        {
            Folder = item.Folder.Path,
            Item = item.Name,
            Avatar = avatar is null ? null : item.PathOf(avatar.Value),
            AvatarStamp = avatar is null ? null : StampOf($"avatar {channel.Id}", avatar.Value),
            Banner = banner is null ? null : item.PathOf(banner.Value),
            BannerStamp = banner is null ? null : StampOf($"banner {channel.Id}", banner.Value),
        };
    }

    private FolderEntry? Picture(Func<string, bool> hasSuffix) =>
        pictures
            .Where(file => hasSuffix(Path.GetFileNameWithoutExtension(file.Name)[item.Name.Length..]))
            .Cast<FolderEntry?>()
            .FirstOrDefault();

    private sealed record Media(FolderEntry Entry, int CopyHeight, MediaStart Start)
    {
        public MediaFacts? Header { get; set; }

        public string? Fault => Start.Fault;
    }
}
