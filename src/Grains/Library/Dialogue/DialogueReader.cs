using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.UserState;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Dialogue;

/// <summary>Reads what the subtitles inside a file, or beside it, say.</summary>
internal sealed class DialogueReader(IGrainFactory grains, MediaSources sources, SubtitleConverter converter)
{
    public async Task<List<Transcript>> ReadAsync(DialogueSource source, CancellationToken cancel)
    {
        var view = await grains.Get<IItemGrain>().GetAsync(Profiles.Current, source.ItemId);
        var file = view?.Files.Find(file => file.Id == source.FileId) ?? throw new FileAbsentException();

        // The videos' own search has their subtitle files, and a track inside would say the same.
        if (view.Item.Kind == ItemKinds.Video && file.Subtitles.Count > 0)
        {
            return [];
        }

        var transcripts = source.IsEmbedded ? await ReadTracksAsync(file, cancel) : await ReadSidecarsAsync(file, cancel);
        return [.. transcripts.OfType<Transcript>()];
    }

    private static byte[] ReadWhole(ArchiveEntry file)
    {
        using var handle = Disk.OpenRead(file.RealPath);
        var bytes = new byte[Math.Min(file.Status.Size, Transcript.LargestFile)];
        return Disk.Read(handle, bytes).ToArray();
    }

    private async Task<List<Transcript?>> ReadTracksAsync(ItemFile file, CancellationToken cancel)
    {
        var tracks = file.Streams.FindAll(stream => stream.IsText());
        var transcripts = new List<Transcript?>();
        if (tracks.Count == 0)
        {
            return transcripts;
        }

        var entry = (await sources.FindFilesAsync([file.Path]))[file.Path];
        var outputs = tracks.ConvertAll(track => new TextOutput(track.Index, KeepsStyles: false));
        await entry.Disk.WatchAsync(stop => Ffmpeg.ExtractSubtitlesAsync(entry.RealPath, outputs, Take, stop), entry.RealPath, cancel);
        return transcripts;

        void Take(TextOutput output, byte[] text) =>
            transcripts.Add(Transcript.Parse(tracks.Single(track => track.Index == output.Index).Language ?? "", text));
    }

    private async Task<List<Transcript?>> ReadSidecarsAsync(ItemFile file, CancellationToken cancel)
    {
        var transcripts = new List<Transcript?>();
        foreach (var subtitle in file.Subtitles.Where(subtitle => Subtitle.IsOne(subtitle.Path)))
        {
            var entry = (await sources.FindFilesAsync([subtitle.Path]))[subtitle.Path];
            var text = await entry.Disk.RunAsync(() => ReadWhole(entry));
            if (!Subtitle.SuitsBrowsers(subtitle.Path))
            {
                text = await converter.FromAssAsync(SubtitleText.Decode(text, subtitle.Language), cancel);
            }

            transcripts.Add(Transcript.Parse(subtitle.Language, text));
        }

        return transcripts;
    }
}
