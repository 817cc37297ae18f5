using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Media.Headers;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Sources;

/// <summary>
/// Looks into the files that are about to be played. It asks the files and not the last scan, which keeps fewer facts and may be old.
/// </summary>
internal sealed class MediaSources(ArchiveFiles archive, IEnumerable<IVersionSource> specialKinds)
{
    private const long MostBytesKept = 8 << 20;
    private const int BytesPerSource = 4_000;

    private readonly Cache<string, MediaSource> known = new(
        MostBytesKept, source => BytesPerSource + ((source.Video?.Keyframes.Length ?? 0) * sizeof(double)));

    /// <summary>The best first. Empty if none of its files is present.</summary>
    public async Task<List<MediaVersion>> ListVersionsAsync(ItemView view) =>
        specialKinds.FirstOrDefault(source => source.Kind == view.Item.Kind) is { } special
            ? await special.ListAsync(view)
            : MediaVersion.Of(view.Files);

    /// <summary>One for each of its parts.</summary>
    public async Task<List<MediaSource>> DescribeAsync(MediaVersion version, CancellationToken cancel) =>
        [.. await Task.WhenAll(version.Parts.Select(part => DescribeAsync(part, cancel)))];

    /// <exception cref="UnplayableException">ffprobe finds nothing to play in it.</exception>
    /// <exception cref="FileAbsentException">One of its files is gone.</exception>
    public async Task<MediaSource> DescribeAsync(MediaInput input, CancellationToken cancel)
    {
        var files = await FindFilesAsync(input.Paths());
        var identities = files.Select(file => $"{file.Key} {file.Value.Status.Size} {file.Value.Status.Modified.Ticks}");
        var stamp = Digest.Of($"{string.Join('\n', identities)} {input.Clips.FirstOrDefault()?.Pieces[0].Offset}");
        var first = files[input.Paths()[0]];
        if (input.Scanned is { } scanned && scanned.Size == first.Status.Size)
        {
            return FromScan(input, scanned, stamp);
        }

        var source = await known.GetAsync(
            stamp, () => first.Disk.WatchAsync(stop => ProbeAsync(input, stamp, files, stop), first.RealPath, cancel));

        // The subtitles beside it may have changed.
        source = source with { Input = input };
        return input.Excerpt is { } excerpt ? Cut(source, excerpt) : source;
    }

    /// <exception cref="FileAbsentException">One of them is gone.</exception>
    public async Task<Dictionary<string, ArchiveEntry>> FindFilesAsync(IEnumerable<string> paths)
    {
        var files = new Dictionary<string, ArchiveEntry>();
        foreach (var path in paths)
        {
            files[path] = await archive.ResolveAsync(path) is { Status.IsFile: true } file ? file : throw new FileAbsentException();
        }

        return files;
    }

    // A scan does not say enough to copy the sound. With no known end, it is converted.
    private static MediaSource FromScan(MediaInput input, ScannedSound sound, string stamp) =>
        new(input, Digest.Of($"{stamp} scanned"), Container: "unknown", Origin: 0, sound.Duration, BitRate: 0)
        {
            Audio = [new AudioTrack(sound.Stream, sound.Stream.Codec, Start: 0, End: null)],
        };

    // No player knows this container, and a track with no known end is not copied. So it is converted, which cuts it.
    private static MediaSource Cut(MediaSource whole, TimeRange excerpt) => whole with
    {
        Stamp = Digest.Of($"{whole.Stamp} {FfmpegInput.Number(excerpt.Start)} {FfmpegInput.Number(excerpt.End)}"),
        Container = "excerpt",
        Origin = whole.Origin + excerpt.Start,
        Duration = excerpt.End - excerpt.Start,
        Audio = whole.Audio.ConvertAll(track => track with { End = null }),
        Chapters = [],
    };

    private static async Task<MediaSource> ProbeAsync(
        MediaInput input, string stamp, Dictionary<string, ArchiveEntry> files, CancellationToken cancel)
    {
        try
        {
            using var opened = new FfmpegInput();
            var arguments = InputArguments.Of(input, opened, path => opened.Open(files[path].RealPath));
            var source = ProbeReport.Read(await Ffmpeg.ReportAsync(opened, arguments, cancel), input, stamp);
            if (source.Video is null || input.Clips.Count > 0)
            {
                return source;
            }

            using var file = Disk.OpenRead(files[input.Path].RealPath);
            return source with { Video = source.Video with { Keyframes = Keyframes.Read(file, source.Origin) } };
        }
        catch (ProgramFailedException failure)
        {
            throw new UnplayableException($"The file is damaged, or is no video or sound. ffprobe says: {failure.Message}.");
        }
        catch (IOException failure) when (failure is not (ProgramUnavailableException or DiskNotAnsweringException))
        {
            throw new UnplayableException($"Lada cannot read the file: {failure.Message}.");
        }
    }
}
