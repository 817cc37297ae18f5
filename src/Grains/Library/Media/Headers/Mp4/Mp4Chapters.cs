using System.Text;

namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>Reads chapters, which Nero keeps in a list and Apple in a text track. ffmpeg writes both.</summary>
internal static class Mp4Chapters
{
    private const int MostChapters = 1_000;
    private const double NeroTimescale = 1e7;

    public static void ReadNeroList(FileSlice list, FactsBuilder facts)
    {
        var rest = list.From(list.Byte(0) == 0 ? 4 : 8);
        var count = rest.Byte(0);
        rest = rest.From(1);

        // Some taggers cut this list short, and ffprobe takes what is left of it.
        for (var i = 0; i < count && rest.Length > 8 && rest.Length > 8 + rest.Byte(8); i++)
        {
            var title = rest.Slice(9, rest.Byte(8));
            var start = rest.BigEndian(0, 8) / NeroTimescale;
            list.Require(start >= 0);
            Set(i, start, title.Text(), facts);
            rest = rest.After(title);
        }
    }

    /// <summary>Each sample is a chapter, and replaces the one with its number in Nero's list.</summary>
    public static void ReadTrack(Mp4Track track, FileSlice content, FactsBuilder facts)
    {
        var count = track.Tables["stsz"].Body.BigEndian(8, 4);
        if (!content.Require(count <= MostChapters && track.Timescale > 0 && IsUnedited(track)))
        {
            return;
        }

        var starts = ReadStarts(track, (int)count);
        var samples = FindSamples(track, (int)count, content);
        for (var i = 0; i < count && !content.IsEmpty; i++)
        {
            content.Require(starts[i] < facts.Duration);
            Set(i, starts[i], TitleOf(samples[i]), facts);
        }
    }

    private static void Set(int number, double start, string title, FactsBuilder facts)
    {
        var chapter = new ChapterMark(number, start, title);
        if (number < facts.Chapters.Count)
        {
            facts.Chapters[number] = chapter;
        }
        else
        {
            facts.Chapters.Add(chapter);
        }
    }

    // An edit list that does more than play the track from its start would move the chapters.
    private static bool IsUnedited(Mp4Track track)
    {
        var edits = track.Parts["edts"].Children()["elst"];
        if (!edits.Exists)
        {
            return true;
        }

        var timeSize = edits.HasLongTimes ? 8 : 4;
        var editCount = edits.Body.BigEndian(4, 4);
        return editCount == 1 && edits.Body.BigEndian(8 + timeSize, timeSize) == 0;
    }

    // The table has runs of samples that are equally long.
    private static List<double> ReadStarts(Mp4Track track, int count)
    {
        var starts = new List<double>(count);
        var timescale = (double)track.Timescale;
        var runs = track.Tables["stts"].Body.From(8);
        long time = 0;
        while (starts.Count < count && runs.Require(!runs.IsEmpty))
        {
            var runLength = runs.BigEndian(0, 4);
            var duration = runs.BigEndian(4, 4);
            for (var i = 0; i < runLength && starts.Count < count; i++)
            {
                starts.Add(time / timescale);
                time += duration;
            }

            runs = runs.From(8);
        }

        return starts;
    }

    // Samples lie one after another in chunks. The table has runs of chunks that hold equally many.
    private static List<FileSlice> FindSamples(Mp4Track track, int count, FileSlice content)
    {
        const int RunLength = 12;
        var sizes = ReadSizes(track, count);
        var samples = new List<FileSlice>(count);
        var runs = track.Tables["stsc"].Body.From(8);
        long samplesPerChunk = 0;
        for (var chunk = 0; samples.Count < count && !content.IsEmpty; chunk++)
        {
            var beginsRun = !runs.IsEmpty && runs.BigEndian(0, 4) == chunk + 1;
            if (beginsRun)
            {
                samplesPerChunk = runs.BigEndian(4, 4);
                runs = runs.From(RunLength);
            }

            content.Require(samplesPerChunk > 0);
            var offset = track.ChunkOffset(chunk);
            for (var i = 0; i < samplesPerChunk && samples.Count < count; i++)
            {
                var sample = content.Slice(offset, sizes[samples.Count]);
                samples.Add(sample);
                offset = sample.End;
            }
        }

        return samples;
    }

    private static long[] ReadSizes(Mp4Track track, int count)
    {
        var table = track.Tables["stsz"].Body;
        var commonSize = table.BigEndian(4, 4);
        var sizes = new long[count];
        for (var i = 0; i < count; i++)
        {
            sizes[i] = commonSize != 0 ? commonSize : table.BigEndian(12 + (4 * i), 4);
        }

        return sizes;
    }

    private static string TitleOf(FileSlice sample)
    {
        var text = sample.Slice(2, sample.BigEndian(0, 2));
        if (text.StartsWith([0xFE, 0xFF]))
        {
            return Encoding.BigEndianUnicode.GetString(text.From(2).ToArray());
        }

        return text.StartsWith([0xFF, 0xFE]) ? Encoding.Unicode.GetString(text.From(2).ToArray()) : text.Text();
    }
}
