namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>An element of EBML (RFC 8794), the format beneath Matroska and WebM.</summary>
internal readonly record struct Ebml(ElementId Id, FileSlice Body)
{
    private const int LongestId = 4;
    private const int LongestSize = 8;

    /// <summary>Stands for an element that is not there. It is empty, which means its default value.</summary>
    public static Ebml Absent(FileSlice parent) => new(ElementId.None, parent.Empty);

    /// <summary>The element at the start of a range. One that runs past the range makes the file doubtful.</summary>
    public static Ebml First(FileSlice range)
    {
        var header = range.AtMost(LongestId + LongestSize).Bytes();
        var idLength = LengthOfNumber(header, at: 0);
        var sizeLength = LengthOfNumber(header, at: idLength);
        var isValid = idLength <= LongestId && sizeLength <= LongestSize;
        if (!range.Require(isValid && idLength + sizeLength <= header.Length))
        {
            return Absent(range);
        }

        var id = (ElementId)FileSlice.BigEndian(header[..idLength]);
        var largestSize = (1L << (7 * sizeLength)) - 1;
        var size = FileSlice.BigEndian(header.Slice(idLength, sizeLength)) & largestSize;

        // The largest size stands for "unknown", as in a recording that was never finished.
        range.Require(size != largestSize);
        return new Ebml(id, range.Slice(idLength + sizeLength, size));
    }

    public IEnumerable<Ebml> Children()
    {
        var rest = Body;
        while (!rest.IsEmpty)
        {
            var child = First(rest);
            yield return child;
            rest = rest.After(child.Body);
        }
    }

    /// <summary>The first child with that id, or else <see cref="Absent"/>.</summary>
    public Ebml Child(ElementId id)
    {
        var rest = Body;
        while (!rest.IsEmpty)
        {
            var child = First(rest);
            if (child.Id == id)
            {
                return child;
            }

            rest = rest.After(child.Body);
        }

        return Absent(Body);
    }

    public long Number(long byDefault = 0)
    {
        if (Body.IsEmpty || !Body.Require(Body.Length <= 8))
        {
            return byDefault;
        }

        return Body.BigEndian(0, (int)Body.Length);
    }

    /// <summary>A count or a size in pixels. It is 0 if it is out of all proportion.</summary>
    public int SmallNumber(int byDefault = 0)
    {
        var number = Number(byDefault);
        return number is >= 0 and <= ushort.MaxValue ? (int)number : 0;
    }

    public double Float()
    {
        Body.Require(Body.Length is 0 or 4 or 8);
        var bits = Number();
        return Body.Length == 4 ? BitConverter.Int32BitsToSingle((int)bits) : BitConverter.Int64BitsToDouble(bits);
    }

    /// <summary>Null if the element is absent.</summary>
    public string? Text() => Id == ElementId.None ? null : Body.Text();

    // Each leading zero of a number's first byte announces one more byte.
    private static int LengthOfNumber(ReadOnlySpan<byte> bytes, int at) =>
        at < bytes.Length ? byte.LeadingZeroCount(bytes[at]) + 1 : LongestSize + 1;
}
