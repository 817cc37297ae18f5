namespace Lada.Grains.Features.Youtube;

/// <summary>A video's item is named after the video, so neither needs a column for the other. The form is stored.</summary>
internal static class VideoItems
{
    public const string Library = "youtube";

    /// <summary>For SQL: the id of the item of "videos v".</summary>
    public const string OfV = $"'{Prefix}' || v.id";

    /// <summary>For SQL: the present files of "videos v".</summary>
    public const string FilesOfV = $"files WHERE item_id = {OfV} AND state = 'present'";

    /// <summary>For SQL: the id of the video of "user_state s".</summary>
    public const string VideoOfS = $"substr(s.item_id, length('{Prefix}') + 1)";

    /// <summary>For SQL: the id of the video of "files f".</summary>
    public const string VideoOfF = $"substr(f.item_id, length('{Prefix}') + 1)";

    /// <summary>
    /// For SQL: "asked.id", or the id that this video has got since, as when an NFO file has told it.
    /// </summary>
    public const string CurrentIdOfAsked =
        $"coalesce((SELECT substr(merged_into, length('{Prefix}') + 1)"
        + $" FROM items WHERE id = '{Prefix}' || asked.id), asked.id)";

    private const string Prefix = "v-";

    public static string ItemOf(string video) => Prefix + video;

    public static bool IsOfVideo(string item) => item.StartsWith(Prefix, StringComparison.Ordinal);

    public static string VideoOf(string item) => item[Prefix.Length..];
}
