namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>Reads when the keyframes of an MP4 are shown, from its sample tables.</summary>
internal static class Mp4Keyframes
{
    private const int TableHeaderLength = 8;

    /// <summary>In seconds from the first one. Empty for a fragmented file, and for one whose edit list cuts into the picture.</summary>
    public static List<double> Read(FileSlice content)
    {
        var movie = Box.In(content).FirstOrDefault(box => box.Type == "moov", new Box("", content.Empty)).Children();
        var tracks = movie.All.Where(box => box.Type == "trak").Select(box => new Mp4Track(box, index: 0));
        if (movie["mvex"].Exists || tracks.FirstOrDefault(track => track.Handler == "vide") is not { } video)
        {
            return [];
        }

        var samples = ListKeyframeSamples(video);
        if (samples is not [0, ..] || !content.Require(video.Timescale > 0))
        {
            return [];
        }

        var decodeTimes = ReadRuns(video.Tables["stts"], samples, isSummed: true);
        var offsets = ReadRuns(video.Tables["ctts"], samples, isSummed: false);
        var first = decodeTimes[0] + offsets[0];
        if (StartOfEdit(video) > first)
        {
            return [];
        }

        double timescale = video.Timescale;
        return [.. decodeTimes.Zip(offsets, (decodeTime, offset) => (decodeTime + offset - first) / timescale)];
    }

    // They are counted from 0. With no table of keyframes, every sample is one.
    private static List<long> ListKeyframeSamples(Mp4Track video)
    {
        var table = video.Tables["stss"];
        var count = table.Exists ? table.Body.BigEndian(4, 4) : video.Tables["stsz"].Body.BigEndian(8, 4);
        var samples = new List<long>();
        if (!table.Body.Require(count <= Keyframes.Most))
        {
            return samples;
        }

        for (var i = 0; i < count && !table.Body.File.IsDoubtful; i++)
        {
            samples.Add(table.Exists ? table.Body.BigEndian(TableHeaderLength + (4L * i), 4) - 1 : i);
        }

        return samples;
    }

    /// <summary>Looks the samples up in a table whose rows each give one value to a run of samples.</summary>
    /// <param name="isSummed">True gives the sum of the values of all samples before each one.</param>
    private static long[] ReadRuns(Box table, List<long> samples, bool isSummed)
    {
        var values = new long[samples.Count];
        if (!table.Exists)
        {
            return values;
        }

        var rows = table.Body.From(TableHeaderLength);
        long firstSample = 0;
        long sum = 0;
        var found = 0;
        while (!rows.IsEmpty && found < samples.Count)
        {
            var runLength = rows.BigEndian(0, 4);
            long value = (int)rows.BigEndian(4, 4);
            while (found < samples.Count && samples[found] < firstSample + runLength)
            {
                values[found] = isSummed ? sum + ((samples[found] - firstSample) * value) : value;
                found++;
            }

            firstSample += runLength;
            sum += runLength * value;
            rows = rows.From(8);
        }

        rows.Require(found == samples.Count);
        return values;
    }

    // The time in the track at which playing begins. A list that joins several pieces counts as beginning at the very end.
    private static long StartOfEdit(Mp4Track video)
    {
        var list = video.Parts["edts"].Children()["elst"];
        if (!list.Exists)
        {
            return 0;
        }

        var size = list.HasLongTimes ? 8 : 4;
        var starts = new List<long>();
        for (var rows = list.Body.From(TableHeaderLength); !rows.IsEmpty && starts.Count < 2; rows = rows.From((2 * size) + 4))
        {
            var start = list.HasLongTimes ? rows.BigEndian(size, size) : (int)rows.BigEndian(size, size);

            // A start of -1 is a pause before the picture.
            if (start >= 0)
            {
                starts.Add(start);
            }
        }

        return starts.Count > 1 ? long.MaxValue : starts.FirstOrDefault();
    }
}
