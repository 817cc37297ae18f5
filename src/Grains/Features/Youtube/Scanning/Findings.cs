using Lada.Grains.Library.Dialogue;
using Lada.Grains.Library.Items.Scanning;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>What one item of the archive holds.</summary>
internal sealed record Findings(
    FoundVideo? Video, FoundChannel? Channel, FoundPlaylist? Playlist, FoundShow? Show = null);

internal enum IdSource
{
    /// <summary>An info.json or a tag names it, or it is too random to be in the file's name by chance.</summary>
    Certain,

    /// <summary>The file's name has something of an id's form, which may be only a word or a date.</summary>
    Doubtful,

    /// <summary>Nothing names one.</summary>
    MadeUp,
}

/// <summary>A video as its info.json, or failing that its NFO file, header and name, describe it.</summary>
internal sealed record VideoFacts
{
    public required string Id { get; init; }

    /// <summary>Where the id is unique: mostly the site. Null if that is not known.</summary>
    public string? Origin { get; init; }

    public bool Described { get; init; }

    public IdSource IdSource { get; init; }

    public required string Title { get; init; }

    /// <summary>Null leaves the choice to the folder.</summary>
    public Owner? Channel { get; init; }

    /// <summary>What its NFO file or its tags call the channel. They give no id.</summary>
    public string? ChannelName { get; init; }

    public DateTime? Published { get; init; }

    public DateTime? Downloaded { get; init; }

    public double Duration { get; init; }

    public long Views { get; init; }

    public int Width { get; init; }

    public int Height { get; init; }

    public bool AudioOnly { get; init; }

    public required VideoDetails Details { get; init; }

    /// <summary>The playlist that it was downloaded from, with this video as its one entry.</summary>
    public FoundPlaylist? Playlist { get; init; }
}

/// <param name="Title">Null where only the id is known.</param>
internal sealed record Owner(string Id, string? Title)
{
    public string? Description { get; init; }
}

/// <summary>A video ready to store. Its words and its JSON are made while reading, which runs in parallel.</summary>
internal sealed record FoundVideo(
    VideoFacts Facts,
    Owner Channel,
    DateTime Added,
    List<FoundFile> Files,
    string HeadlineWords,
    string Words,
    string DetailsJson)
{
    public string Id { get; init; } = Facts.Id;

    /// <summary>The video that an earlier release has wrongly taken it for.</summary>
    public string? SeparatedFrom { get; init; }

    public List<Transcript> Transcripts { get; init; } = [];

    /// <summary>True if its channel is only made up from a name.</summary>
    public bool IsChannelGuessed { get; init; }

    public DateTime SortAt => Facts.Published ?? Added;
}

internal sealed record FoundChannel(string Id, string Title, string? Description, string? Handle, long? Followers)
{
    public string? Folder { get; init; }

    public string? Item { get; init; }

    public string? Avatar { get; init; }

    public string? AvatarStamp { get; init; }

    public string? Banner { get; init; }

    public string? BannerStamp { get; init; }
}

/// <summary>A tvshow.nfo and the pictures beside it, which are about the videos below their folder.</summary>
internal sealed record FoundShow(string Folder, string? ChannelId, string? Title, string? Description)
{
    public string? Avatar { get; init; }

    public string? AvatarStamp { get; init; }

    public string? Banner { get; init; }

    public string? BannerStamp { get; init; }
}

/// <summary>Folder and item are set where the playlist has an info.json of its own.</summary>
internal sealed record FoundPlaylist(
    string Id,
    string Title,
    string? Description,
    Owner? Channel,
    List<(string VideoId, int Position)> Entries)
{
    public string? Folder { get; init; }

    public string? Item { get; init; }
}
