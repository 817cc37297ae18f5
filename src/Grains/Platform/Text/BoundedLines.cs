namespace Lada.Grains.Platform.Text;

/// <summary>Like ReadLine, but keeps only the beginning of a long line: a wrong file of gigabytes may have no break at all.</summary>
internal sealed class BoundedLines(TextReader text, int longest)
{
    private readonly char[] buffer = new char[longest + 1];
    private int start;
    private int end;
    private bool followsReturn;

    public string? Read()
    {
        string? cut = null;
        while (true)
        {
            if (followsReturn && start < end)
            {
                (start, followsReturn) = (buffer[start] == '\n' ? start + 1 : start, false);
            }

            var rest = buffer.AsSpan(start..end);
            if (rest.IndexOfAny('\r', '\n') is >= 0 and var length)
            {
                (start, followsReturn) = (start + length + 1, rest[length] == '\r');
                return cut ?? new string(rest[..length]);
            }

            if (rest.Length > longest)
            {
                cut ??= new string(rest[..longest]);
                rest = [];
            }

            rest.CopyTo(buffer);
            (start, end) = (0, rest.Length + text.Read(buffer, rest.Length, buffer.Length - rest.Length));
            if (end == rest.Length)
            {
                start = end;
                return cut ?? (end == 0 ? null : new string(buffer, 0, end));
            }
        }
    }
}
