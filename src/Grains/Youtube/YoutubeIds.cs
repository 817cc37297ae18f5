using System.Text.RegularExpressions;
using Lada.Grains.Text;

namespace Lada.Grains.Youtube;

/// <summary>Ids of videos, channels and playlists, which stand in addresses and so must never change.</summary>
internal static partial class YoutubeIds
{
    /// <summary>A site's own id where it fits an address; otherwise something readable that stands for it.</summary>
    public static string From(string id)
    {
        if (Plain().IsMatch(id))
        {
            return id;
        }

        var readable = Prose.Cut(NotPlain().Replace(Folding.Fold(id), "-"), 40)?.Trim('-');
        return Distinguish(string.IsNullOrEmpty(readable) ? "x" : readable, id);
    }

    public static string Distinguish(string id, string by) => $"{id}~{Digest.Of(by)[..8]}";

    public static bool IsPossible(string id) => Possible().IsMatch(id);

    public static bool IsChannel(string? id) => id is not null && Channel().IsMatch(id);

    [GeneratedRegex(@"^[A-Za-z0-9_@-]{1,100}\z")]
    private static partial Regex Plain();

    [GeneratedRegex("[^a-z0-9]+")]
    private static partial Regex NotPlain();

    [GeneratedRegex(@"^[A-Za-z0-9_@~-]{1,120}\z")]
    private static partial Regex Possible();

    [GeneratedRegex(@"^UC[A-Za-z0-9_-]{22}\z")]
    private static partial Regex Channel();
}
