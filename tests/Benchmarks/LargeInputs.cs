using System.Text;
using Lada.Grains.Library.Feeds;
using Lada.Tests.Support;

namespace Lada.Benchmarks;

/// <summary>Makes inputs that are as large as docs/limits.md allows.</summary>
internal static class LargeInputs
{
    private const string Paragraph =
        """<p>We talk about <a href="http://a.example/">hinges</a>, what to oil them with, and why doors creak.</p>""";

    /// <param name="isDamaged">It ends in a bare ampersand, so that all of it has to be repaired.</param>
    public static byte[] Feed(string title, int megabytes, int items, bool isDamaged = false)
    {
        var feed = new StringBuilder($"""<?xml version="1.0"?><rss><channel><title>{title}</title>""");
        for (var i = 0; i < items; i++)
        {
            var date = DateTimeOffset.UnixEpoch.AddHours(400_000 + i);
            feed.Append($"<item><title>Part {i}</title><guid>{i}</guid><pubDate>{date:r}</pubDate>");
            feed.Append($"""<enclosure url="/sound.mp3?part={i}"/><description><![CDATA[""");
            while (feed.Length < megabytes * 1e6 * (i + 1) / items)
            {
                feed.Append(Paragraph);
            }

            feed.Append("]]></description></item>");
        }

        return Encoding.UTF8.GetBytes(feed.Append(isDamaged ? "&" : "").Append("</channel></rss>").ToString());
    }

    public static Ledger WriteLedger(string folder, int megabytes, int episodes)
    {
        var paragraphs = megabytes * 1_000_000 / episodes / Paragraph.Length;
        var notes = new ShowNotes(string.Concat(Enumerable.Repeat(Paragraph, paragraphs)), [], "");
        var entries = Enumerable.Range(0, episodes).Select(i =>
            new Entry { Id = $"e{i}", Stem = $"{i}", Url = $"http://pod.example/{i}.mp3", Notes = notes });
        var ledger = new Ledger { Entries = [.. entries] };
        ledger.Write(Directory.CreateDirectory(folder).FullName);
        return ledger;
    }

    /// <summary>Grey, with as many pixels as a phone's largest photo.</summary>
    public static Task WriteProgressiveJpegAsync(string path) => Shell.RunAsync(
        "sh",
        "-c",
        """{ echo 'P6 16320 12240 255'; head -c "$1" /dev/zero | tr '\0' x; } | cjpeg -progressive >"$0" """,
        path,
        $"{16_320 * 12_240 * 3}");

    /// <summary>Nearly all of it is comments, as in real ones of that size.</summary>
    public static void WriteInfoJson(string path, int megabytes)
    {
        using var file = File.Create(path);
        file.Write("""{"id": "large", "fps": NaN, "comments": [{}"""u8);
        while (file.Position < megabytes * 1e6)
        {
            file.Write(""", {"id": "Ugx0123456789", "text": "What a \"fine\" video [1], thanks", "like_count": 3}"""u8);
        }

        file.Write("""], "title": "Read to its end", "duration": 1}"""u8);
    }

    public static void WriteSubtitles(string path, int megabytes)
    {
        using var file = File.Create(path);
        for (var i = 0; file.Position < megabytes * 1e6; i++)
        {
            var time = $@"{TimeSpan.FromMilliseconds(i * 250):hh\:mm\:ss\,fff}";
            file.Write(
                Encoding.UTF8.GetBytes($"{i + 1}\r\n{time} --> {time}\r\nThe héron waits at pier {i % 5_000}\r\n\r\n"));
        }
    }
}
