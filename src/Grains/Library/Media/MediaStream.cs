using System.Text.Json;
using System.Text.Json.Serialization;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Media;

/// <summary>The numbers are stored.</summary>
internal enum StreamKind
{
    Video = 0,
    Audio = 1,
    Subtitle = 2,
}

/// <summary>One track of a media file. Stored as JSON. A number that is unknown, or does not apply, is 0.</summary>
/// <param name="Index">Its place in the file, as ffmpeg counts it.</param>
/// <param name="Codec">By ffmpeg's name, such as "h264", "eac3" or "subrip".</param>
[GenerateSerializer, Immutable, Alias("media-stream")]
internal sealed record MediaStream(int Index, StreamKind Kind, string Codec)
{
    private const JsonIgnoreCondition IfUnset = JsonIgnoreCondition.WhenWritingDefault;

    /// <summary>As the file states it, mostly in three letters. Null if it states none.</summary>
    [Id(0), JsonIgnore(Condition = IfUnset)] public string? Language { get; init; }

    [Id(1), JsonIgnore(Condition = IfUnset)] public string? Title { get; init; }

    [Id(2), JsonIgnore(Condition = IfUnset)] public int Width { get; init; }

    [Id(3), JsonIgnore(Condition = IfUnset)] public int Height { get; init; }

    [Id(4), JsonIgnore(Condition = IfUnset)] public int Channels { get; init; }

    /// <summary>Its transfer function is PQ or HLG.</summary>
    [Id(5), JsonIgnore(Condition = IfUnset)] public bool IsHdr { get; init; }

    [Id(6), JsonIgnore(Condition = IfUnset)] public bool IsDefault { get; init; }

    [Id(7), JsonIgnore(Condition = IfUnset)] public bool IsForced { get; init; }

    /// <summary>True for subtitles that can be turned into WebVTT. The others are pictures.</summary>
    public bool IsText() => IsStyledText() || Codec is "subrip" or "mov_text" or "webvtt" or "text";

    public bool IsStyledText() => Codec is "ass" or "ssa";

    /// <summary>Reads one of ffprobe's streams. Null for a cover, an attachment or a data track.</summary>
    public static MediaStream? From(JsonElement stream)
    {
        StreamKind? kind = stream.Field("codec_type").Text() switch
        {
            "video" => StreamKind.Video,
            "audio" => StreamKind.Audio,
            "subtitle" => StreamKind.Subtitle,
            _ => null,
        };
        var disposition = stream.Field("disposition");
        if (kind is null || disposition.Field("attached_pic").Number() == 1)
        {
            return null;
        }

        var tags = MediaFacts.TagsOf(stream);
        var language = Prose.Line(tags.GetValueOrDefault("language"));
        var isVideo = kind == StreamKind.Video;
        return new MediaStream(WholeNumber("index"), kind.Value, stream.Field("codec_name").Line() ?? "unknown")
        {
            Language = language == "und" ? null : language,
            Title = Prose.Line(tags.GetValueOrDefault("title")),
            Width = isVideo ? WholeNumber("width") : 0,
            Height = isVideo ? WholeNumber("height") : 0,
            Channels = WholeNumber("channels"),
            IsHdr = stream.Field("color_transfer").Text() is "smpte2084" or "arib-std-b67",
            IsDefault = disposition.Field("default").Number() == 1,
            IsForced = disposition.Field("forced").Number() == 1,
        };

        int WholeNumber(string name) => (int)(stream.Field(name).Number(int.MaxValue) ?? 0);
    }
}
