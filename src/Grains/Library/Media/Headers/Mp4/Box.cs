namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>A box of ISO 14496-12, which QuickTime calls an atom.</summary>
internal readonly record struct Box(string Type, FileSlice Body)
{
    private const int HeaderLength = 8;
    private const int LongHeaderLength = 16;
    private const int MostChildren = 2_000;

    public bool Exists => Type.Length > 0;

    /// <summary>Whether the times in its body take eight bytes instead of four.</summary>
    public bool HasLongTimes => Body.Byte(0) == 1;

    /// <summary>The boxes that fill a range. One that runs past the range makes the file doubtful.</summary>
    public static IEnumerable<Box> In(FileSlice range)
    {
        // QuickTime may end a list with four zeros.
        while (!range.IsEmpty && range.Length >= HeaderLength)
        {
            var size = range.BigEndian(0, 4);
            var type = range.Code(4);
            var body = size == 1
                ? range.Slice(LongHeaderLength, range.BigEndian(HeaderLength, 8) - LongHeaderLength)
                : range.Slice(HeaderLength, size - HeaderLength);
            yield return new Box(type, body);
            range = range.After(body);
        }
    }

    /// <param name="skipped">The length of the fields before the first child.</param>
    public BoxList Children(int skipped = 0)
    {
        var boxes = new List<Box>();
        foreach (var box in In(Body.From(skipped)))
        {
            boxes.Add(box);
            Body.Require(boxes.Count <= MostChildren);
        }

        return new BoxList(boxes, new Box("", Body.Empty));
    }
}

/// <param name="Absent">Stands for a box that is not there. Reading a field of it makes the file doubtful.</param>
internal readonly record struct BoxList(List<Box> All, Box Absent)
{
    public Box this[string type]
    {
        get
        {
            foreach (var box in All)
            {
                if (box.Type == type)
                {
                    return box;
                }
            }

            return Absent;
        }
    }
}
