namespace Lada.Grains.Library.Feeds.Reading;

/// <summary>Estimates of what a feed takes of the memory budget. The benchmark "memory" shows how they hold.</summary>
internal static class FeedMemory
{
    // At worst the text, the reader's buffers and the tree's text are held at once, at two bytes a character.
    private const int PerByteParsed = 8;

    // An element is several objects, and its attributes a dictionary. So short tags cost far more than their size.
    private const int PerElement = 150;
    private const int PerAttribute = 250;

    // A repair adds a token for each tag, and a second text in which some characters are escaped.
    private const int PerCharacterRepaired = 4;
    private const int PerToken = 120;
    private const int PerEscape = 24;

    // The notes as the feed has them, and as they are once cleaned.
    private const int PerByteKept = 4;
    private const int PerItem = 2_000;

    /// <summary>For parsing one document.</summary>
    public static long ToParse(Stream document)
    {
        var cost = document.Length * PerByteParsed;
        var buffer = new byte[1 << 16];
        var isInStartTag = false;
        var previous = ' ';
        document.Position = 0;
        for (var count = document.Read(buffer); count > 0; count = document.Read(buffer))
        {
            foreach (char next in buffer.AsSpan(0, count))
            {
                // UTF-16 has a zero beside each letter.
                if (next == 0)
                {
                    continue;
                }

                if (previous == '<' && next is not ('/' or '!' or ' '))
                {
                    isInStartTag = true;
                    cost += PerElement;
                }
                else if (next is '<' or '>')
                {
                    isInStartTag = false;
                }
                else if (isInStartTag && previous <= ' ' && char.IsLetter(next))
                {
                    cost += PerAttribute;
                }

                previous = next;
            }
        }

        return cost;
    }

    /// <summary>What comes on top of that if it is not well-formed.</summary>
    public static long ToRepair(string text)
    {
        var quoted = BracketsInCdata(text);
        long tokens = text.Count('<') - quoted;
        long escapes = quoted + text.Count('&') + text.Count('>') + text.Count('"');
        return ((long)text.Length * PerCharacterRepaired) + (tokens * PerToken) + (escapes * PerEscape);
    }

    /// <summary>For a parsed one, until its check has ended.</summary>
    public static long ToKeep(Feed feed, long size) => (size * PerByteKept) + ((long)feed.Items.Count * PerItem);

    // As XmlTokens has it, a section counts only if it is closed before the next one begins.
    private static int BracketsInCdata(ReadOnlySpan<char> text)
    {
        var count = 0;
        foreach (var part in text.Split("<![CDATA["))
        {
            var end = text[part].IndexOf("]]>");
            if (part.Start.Value > 0 && end > 0)
            {
                count += text[part][..end].Count('<');
            }
        }

        return count;
    }
}
