namespace Lada.Grains.Feeds.Reading;

/// <summary>Estimates of what a feed takes of the memory budget. The benchmark "memory" shows how they hold.</summary>
internal static class FeedMemory
{
    // At worst the bytes, their text, its tokens and the repaired text are held at once, and text has two bytes a character.
    private const int PerByteParsed = 8;

    // An element is several objects, and its attributes a dictionary. So a feed of short tags costs far more than its size.
    private const int PerTag = 100;
    private const int PerAttribute = 100;

    // The notes as the feed has them, and as they are once cleaned.
    private const int PerByteKept = 4;
    private const int PerItem = 2_000;

    /// <summary>For parsing one document.</summary>
    public static long ToParse(Stream document)
    {
        var cost = document.Length * PerByteParsed;
        var buffer = new byte[1 << 16];
        document.Position = 0;
        for (var count = document.Read(buffer); count > 0; count = document.Read(buffer))
        {
            var piece = buffer.AsSpan(0, count);
            cost += (piece.Count((byte)'<') * PerTag) + (piece.Count((byte)'=') * PerAttribute);
        }

        return cost;
    }

    /// <summary>For a parsed one, until its check has ended.</summary>
    public static long ToKeep(Feed feed, long size) => (size * PerByteKept) + ((long)feed.Items.Count * PerItem);
}
