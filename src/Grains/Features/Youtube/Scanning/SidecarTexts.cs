using Lada.Grains.Features.Youtube.Cards;
using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>Reads the subtitles and the watch page beside a video. One that is damaged costs only itself.</summary>
internal sealed class SidecarTexts(
    ScanItem item, ItemProblems problems, MemoryBudget.Reservation memory, CancellationToken cancel)
{
    private readonly List<FolderEntry> subtitles = item.Files.FindAll(file => Subtitle.SuitsBrowsers(file.Name));

    public List<Subtitle> Subtitles() => subtitles.ConvertAll(file => new Subtitle(LanguageOf(file), item.PathOf(file)));

    public async Task<List<Transcript>> TranscriptsAsync()
    {
        var transcripts = new List<Transcript>();
        foreach (var file in subtitles.DistinctBy(LanguageOf))
        {
            var before = memory.Bytes;
            var bytes = await ReadAsync(file, Transcript.LargestFile, Transcript.MemoryPerByte);
            var transcript = bytes is null ? null : Transcript.Parse(LanguageOf(file), bytes);

            // A scan holds up to three batches until they are stored, and the videos before this one may be as large.
            memory.ShrinkTo(before + (3 * (transcript?.Size ?? 0)));
            if (transcript is not null)
            {
                transcripts.Add(transcript);
            }
        }

        return transcripts;
    }

    public async Task<List<InfoCard>> CardsAsync(VideoFacts video)
    {
        foreach (var file in item.Files.Where(file => WatchPage.IsOne(file.Name)))
        {
            var before = memory.Bytes;
            if (await ReadAsync(file, WatchPage.LargestFile, WatchPage.MemoryPerByte) is not { } bytes)
            {
                continue;
            }

            // Another site's page is not expected to have any.
            var (cards, fault) = WatchPage.Read(bytes);
            memory.ShrinkTo(before);
            if (fault is not null && (video.Origin == "youtube" || YoutubeLink.IsVideoId(video.Id)))
            {
                problems.Add(file, $"Cards may be missing from this watch page: {fault}. If YouTube has changed its format, update Lada.");
            }

            return cards;
        }

        return [];
    }

    private string LanguageOf(FolderEntry file) => Path.GetFileNameWithoutExtension(file.Name)[item.Name.Length..].TrimStart('.');

    private async Task<byte[]?> ReadAsync(FolderEntry file, int largest, int memoryPerByte)
    {
        if (file.Size > largest)
        {
            problems.Add(file, $"It is larger than {largest >> 20} MB, and is not read.");
            return null;
        }

        try
        {
            await memory.AddAsync(file.Size * memoryPerByte, cancel);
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
