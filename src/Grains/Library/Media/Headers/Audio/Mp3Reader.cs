using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media.Headers.Audio;

/// <summary>Reads an MP3, which is a row of frames with tags before and after it.</summary>
internal static class Mp3Reader
{
    public static bool IsNamedMp3(string name) => name.EndsWith(".mp3", StringComparison.OrdinalIgnoreCase);

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        var sound = ReadTags(content, facts);
        if (Mp3Frame.At(sound, 0) is not { } first || Mp3Frame.At(sound, first.Length) is not { } second)
        {
            return;
        }

        content.Require(first.SampleRate == second.SampleRate);
        facts.AddSound("mp3", second.Channels);
        facts.Duration = Mp3Length.FromHeaders(sound, first, trailer: content.End - sound.End);
    }

    /// <summary>
    /// Reads all of a file whose headers do not tell its length. ffprobe would guess that from the first frames, and
    /// can be far off. Null if it is no MP3, or if its tags are doubtful.
    /// </summary>
    public static MediaFacts? TryReadWhole(SafeFileHandle handle, CancellationToken cancel)
    {
        using var file = HeaderFile.OpenWhole(handle);
        var facts = new FactsBuilder();
        var sound = ReadTags(file.Content, facts);
        var frames = Mp3Length.FromNextFrame(sound, cancel);
        if (IsContainer(sound) || Mp3Frame.At(frames, 0) is not { } first)
        {
            return null;
        }

        facts.AddSound("mp3", first.Channels);
        facts.Duration = Mp3Length.ByCounting(frames, cancel);
        return file.IsDoubtful ? null : facts.Build();
    }

    // A misnamed file of another format can hold MP3 frames too.
    private static bool IsContainer(FileSlice sound)
    {
        var start = sound.AtMost(16).Bytes();
        var isFrameOrTag = start is [0xFF, ..] || start.StartsWith("ID3"u8);
        return !isFrameOrTag && MediaSignatures.IsKnown(start);
    }

    /// <returns>What lies between the tags.</returns>
    private static FileSlice ReadTags(FileSlice content, FactsBuilder facts)
    {
        var leading = new Id3v2Tag(facts);
        var rest = leading.Read(content);
        var oldTags = TagNames.NewTags();
        var otherTags = TagNames.NewTags();
        rest = TrailingTags.ReadId3v2(rest, otherTags);
        var mayEndInOldTag = rest.End == content.End;
        rest = TrailingTags.ReadId3v1(rest, oldTags);
        rest = TrailingTags.ReadApe(rest, otherTags);

        // Of the tags at the end, ffprobe reads only a final ID3v1, and only if the leading tag has no text.
        var stated = leading.Tags();
        var reportsOldTags = !leading.HasText && mayEndInOldTag;
        foreach (var tag in reportsOldTags ? oldTags : stated)
        {
            facts.Tags[tag.Key] = tag.Value;
        }

        foreach (var tag in otherTags.Concat(oldTags).Where(other => !stated.ContainsKey(other.Key)))
        {
            facts.FullerTags.TryAdd(tag.Key, tag.Value);
        }

        return rest;
    }
}
