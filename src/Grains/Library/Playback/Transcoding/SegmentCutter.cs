using Lada.Grains.Library.Playback.Planning;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Playback.Transcoding;

/// <summary>Cuts the output of one ffmpeg into the segments of its map, and puts each into the cache once it is whole.</summary>
internal sealed class SegmentCutter(StreamJob job, SegmentMap map, StreamCache cache, TranscodeRun run) : IDisposable
{
    private const int BufferLength = 64 << 10;

    private FileStream? file;

    /// <summary>Returns at the end of the output. The segment that is open then is whole only if ffmpeg has succeeded.</summary>
    /// <exception cref="OperationCanceledException">The run has been stopped.</exception>
    public async Task CutAsync(Stream output, CancellationToken cancel)
    {
        await using var buffered = new BufferedStream(output, BufferLength);
        var clock = job.Rendition is VideoRendition { Quality: null } ? new FrameClock() : null;
        PacketReader reader = job.Rendition.Format == SegmentFormat.Mp4
            ? new Mp4FragmentReader(buffered, clock)
            : new TsPacketReader(buffered, map.StartOf(run.Next) + TranscodeCommand.ClockOffset);
        while (await reader.ReadAsync(cancel) is { } packet)
        {
            if (packet.KeyTime is { } time)
            {
                await MoveToAsync(map.IndexOf(time - TranscodeCommand.ClockOffset), reader);
            }

            // What comes before the first segment is only the way there.
            file?.Write(packet.Bytes.Span);
        }
    }

    /// <summary>For when ffmpeg has ended well.</summary>
    /// <exception cref="UnplayableException">It has ended before the last segment.</exception>
    public void Finish()
    {
        if (file is null || run.Next != map.Count - 1)
        {
            throw new UnplayableException(
                $"The file cannot be read beyond {Timestamps.Format(map.StartOf(run.Next))}, although it says that it is "
                + $"{Timestamps.Format(job.Source.Duration)} long. It is incomplete or damaged.");
        }

        Publish();
    }

    public void Dispose()
    {
        if (file is null)
        {
            return;
        }

        File.Delete(file.Name);
        try
        {
            file.Dispose();
        }
        catch (IOException)
        {
            // Closing writes what is left in the buffer, which a full disk refuses once more.
        }
    }

    private async Task MoveToAsync(int segment, PacketReader reader)
    {
        if (file is not null && segment > run.Next)
        {
            Publish();
            await run.WaitUntilWantedAsync();
        }

        if (segment > run.Next)
        {
            throw new UnplayableException($"The file is damaged at {Timestamps.Format(map.StartOf(run.Next))}.");
        }

        if (file is null && segment == run.Next)
        {
            Begin(reader);
        }
    }

    private void Begin(PacketReader reader)
    {
        var initialization = cache.PathOf(job.Key(), StreamCache.Initialization);
        if (reader.Initialization.Length > 0 && !cache.Touch(initialization))
        {
            cache.Store(initialization, reader.Initialization);
        }

        var temporary = StreamCache.TemporaryPathFor(initialization);
        file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.Read, BufferLength);
        file.Write(reader.HeaderOf(run.Next));
    }

    private void Publish()
    {
        cache.Publish(file!, cache.PathOf(job.Key(), StreamCache.NameOf(job, run.Next)));
        file!.Dispose();
        file = null;
        run.Advance();
    }
}
