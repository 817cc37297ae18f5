using Lada.Grains.Library.Playback.Transcoding;

namespace Lada.Tests.Library.Playback.Streaming;

[Fast]
public sealed class FrameClockTests
{
    private const int NoKeyframe = 0x10000;

    [Fact]
    public void Reordered_frames_of_any_length_leave_no_hole_and_keep_their_times()
    {
        for (var seed = 0; seed < 200; seed++)
        {
            var frames = MakeFrames(new Random(seed));
            var retimed = Retime(frames);
            Assert.Equal(frames.Select(one => (one.ShownAt, one.Bytes.Span[0])), retimed.Select(one => (one.ShownAt, one.Bytes.Span[0])));
            Assert.Equal(retimed.Skip(1).Select(one => one.DecodedAt), retimed.SkipLast(1).Select(one => one.DecodedAt + one.Duration));

            var shown = retimed.OrderBy(frame => frame.ShownAt).ToList();
            Assert.Equal(shown.Skip(1).Select(one => one.ShownAt), shown.SkipLast(1).Select(one => one.ShownAt + one.Duration));
        }
    }

    // In each group the last frame is decoded first.
    private static List<Mp4Sample> MakeFrames(Random random)
    {
        var frames = new List<Mp4Sample>();
        var time = 5_000_000_000L;
        for (var group = 0; group < 30; group++)
        {
            var groupStart = frames.Count;
            for (var left = random.Next(1, 6); left > 0; left--)
            {
                time += random.Next(10) == 0 ? random.Next(1, 90_000) : 40;
                var flags = left == 1 && group % 7 == 0 ? 0 : NoKeyframe;
                frames.Insert(left == 1 ? groupStart : frames.Count, new Mp4Sample(0, time, 40, flags, new[] { (byte)frames.Count }));
            }
        }

        return frames;
    }

    // What comes out is written and read again, as a player would get it.
    private static List<Mp4Sample> Retime(List<Mp4Sample> frames)
    {
        var clock = new FrameClock();
        var input = new Queue<Mp4Sample>(frames);
        var output = new List<Mp4Sample>();
        while (output.Count < frames.Count)
        {
            while (clock.NeedsMore && input.TryDequeue(out var frame))
            {
                clock.Add(frame);
            }

            var fragment = Mp4Fragment.Write(clock.Take()!.Value, output.Count + 1);
            output.AddRange(Mp4Fragment.Read(fragment, Mp4Fragment.Find(fragment, "mdat"u8).ToArray()));
        }

        return output;
    }
}
