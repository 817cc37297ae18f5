using System.Text.RegularExpressions;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Scanning;

/// <summary>What the folders above a video say about it.</summary>
/// <param name="Name">That of the folder which stands for the channel; null if there is none.</param>
/// <param name="Channel">Set if a folder has a channel's id in its name.</param>
/// <param name="Published">From a folder that holds only this video, as Pinchflat makes them.</param>
internal sealed partial record VideoFolder(string? Name, Owner? Channel, DateTime? Published)
{
    public const string UnsortedId = "unsorted";

    /// <param name="names">From the library's top down to the video's folder.</param>
    public static VideoFolder Read(string[] names, NamedVideo video)
    {
        if (names.Length == 0)
        {
            return new VideoFolder(Name: null, Channel: null, Published: null);
        }

        var isOwnFolder = Folding.Letters(names[^1]) == Folding.Letters(video.Title)
            || (video.Id is not null && names[^1].Contains(video.Id, StringComparison.Ordinal));
        var above = isOwnFolder ? names[..^1] : names;
        var name = above.LastOrDefault(folder => !IsPartOfAChannel(folder))
            ?? (Season().IsMatch(names[0]) ? null : names[0]);
        var channel = names.Select(ChannelNamedIn).LastOrDefault(owner => owner is not null);
        return new VideoFolder(name, channel, NamedVideo.SplitDay(names[^1]).Day);
    }

    /// <summary>True for "Season 2016", "2021", "Shorts" and "2024-03-14 Crabs".</summary>
    public static bool IsPartOfAChannel(string name) =>
        Season().IsMatch(name) || PeriodOrTab().IsMatch(name) || NamedVideo.SplitDay(name).Day is not null;

    /// <summary>The channel of a video whose files name no channel's id.</summary>
    /// <param name="stated">What its NFO file or its tags call the channel.</param>
    public Owner Guess(string? stated)
    {
        var shown = Name is null ? null : Prose.Line(FileNames.Display(Name));
        if (stated is null)
        {
            return Name is null ? new Owner(UnsortedId, "Unsorted") : new Owner(Ids.From(Name), shown);
        }

        // Videos with and without tags in the folder "flightdeck" of "Flight Deck" are one channel.
        var isTheFolders = shown is not null && Folding.Letters(shown) == Folding.Letters(stated);
        return new Owner(Ids.From(isTheFolders ? Name! : stated), stated);
    }

    private static Owner? ChannelNamedIn(string name)
    {
        var match = ChannelId().Match(name);
        if (!match.Success)
        {
            return null;
        }

        var title = VideoNames.TitleFrom(name.Remove(match.Index, match.Length).Trim(' ', '-'));
        return new Owner(match.Groups["id"].Value, title);
    }

    [GeneratedRegex(@"^(Season[ _.]?[0-9]{1,6}|S[0-9]{2,4}|Specials)\z", RegexOptions.IgnoreCase)]
    private static partial Regex Season();

    [GeneratedRegex(
        @"^((19|20)[0-9]{2}(-?[01][0-9])?|[0-3][0-9]|videos|shorts|streams|live)\z", RegexOptions.IgnoreCase)]
    private static partial Regex PeriodOrTab();

    [GeneratedRegex(@"(^|[\[( ])(?<id>UC[A-Za-z0-9_-]{22})([\]) ]|\z)")]
    private static partial Regex ChannelId();
}
