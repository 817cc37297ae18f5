using System.Text.Json.Serialization;
using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Playback.Discs;

namespace Lada.Grains.Features.Movies;

/// <summary>What a scan has read about one of a movie's files. Stored as JSON.</summary>
internal sealed record MovieReading(string Title, int? Year, int? Part = null) : MovieName(Title, Year, Part)
{
    /// <summary>From the NFO file that has the video's own name.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public WorkMetadata? Nfo { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public ExtraClaim? Extra { get; init; }

    /// <summary>For a DVD, the main one first. It is empty for an image that cannot be read.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public List<DiscTitle>? Titles { get; init; }

    public static MovieReading Of(MovieName name) =>
        new(name.Title, name.Year, name.Part) { Qualifier = name.Qualifier };
}

/// <summary>
/// A file's name or folder says that it comes with a movie. Which movie that is shows only once all have been read.
/// </summary>
/// <param name="Folder">Where that movie should be.</param>
/// <param name="IsSure">False if it may just as well be a movie itself, as one in "Pixar/Shorts" is.</param>
internal sealed record ExtraClaim(string Kind, string Folder, bool IsSure);
