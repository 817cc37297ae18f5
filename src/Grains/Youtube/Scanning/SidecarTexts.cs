using Lada.Grains.Archive.Scanning;
using Lada.Grains.Files;
using Lada.Grains.Playback;
using Lada.Grains.Youtube.Cards;
using Lada.Grains.Youtube.Speech;

namespace Lada.Grains.Youtube.Scanning;

/// <summary>Reads the subtitles and the watch page beside a video. One that is damaged costs only itself.</summary>
internal sealed class SidecarTexts(ScanItem item, ItemProblems problems)
{
    private readonly List<FolderEntry> subtitles = item.Files.FindAll(file => Subtitle.SuitsBrowsers(file.Name));

    public List<Subtitle> Subtitles() => subtitles.ConvertAll(file => new Subtitle(LanguageOf(file), item.PathOf(file)));

    public List<Transcript> Transcripts() =>
    [
        .. subtitles.DistinctBy(LanguageOf)
            .Select(file => Read(file, Transcript.LargestFile) is { } bytes ? Transcript.Parse(LanguageOf(file), bytes) : null)
            .OfType<Transcript>(),
    ];

    public List<InfoCard> Cards(VideoFacts video)
    {
        foreach (var file in item.Files.Where(file => WatchPage.IsOne(file.Name)))
        {
            if (Read(file, WatchPage.LargestFile) is not { } bytes)
            {
                continue;
            }

            // Another site's page is not expected to have any.
            var (cards, fault) = WatchPage.Read(bytes);
            if (fault is not null && (video.Origin == "youtube" || YoutubeLink.IsVideoId(video.Id)))
            {
                problems.Add(file, $"Cards may be missing from this watch page: {fault}. If YouTube has changed its format, update Lada.");
            }

            return cards;
        }

        return [];
    }

    private string LanguageOf(FolderEntry file) => Path.GetFileNameWithoutExtension(file.Name)[item.Name.Length..].TrimStart('.');

    private byte[]? Read(FolderEntry file, int largest)
    {
        if (file.Size > largest)
        {
            problems.Add(file, $"It is larger than {largest >> 20} MB, and is not read.");
            return null;
        }

        try
        {
            using var handle = Disk.OpenRead(item.RealPathOf(file));
            var bytes = new byte[file.Size];
            return Disk.Read(handle, bytes).Length is var length && length < bytes.Length ? bytes[..length] : bytes;
        }
        catch (IOException failure)
        {
            problems.Add(file, $"It cannot be read: {failure.Message}.", mayPass: true);
            return null;
        }
    }
}
