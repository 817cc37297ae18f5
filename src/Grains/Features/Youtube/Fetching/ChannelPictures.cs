using System.Text.Json.Nodes;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>
/// Writes a channel's info.json, avatar and banner. The info.json lists the digests of the pictures that Lada has fetched.
/// Any other picture is the user's, and is neither replaced nor deleted.
/// </summary>
internal sealed class ChannelPictures
{
    private const string DigestsField = "_pictures";

    private static readonly string[] Extensions = [".jpg", ".jpeg", ".png", ".webp"];

    private readonly string stem;
    private readonly JsonObject info;
    private readonly List<string> ownDigests;

    /// <param name="stem">The path that the channel's files begin with.</param>
    public ChannelPictures(string stem, JsonObject info)
    {
        this.stem = stem;
        this.info = info;
        var listed = ListFiles.ReadOwn(stem)?[DigestsField] as JsonArray ?? [];
        ownDigests = [.. listed.Select(digest => $"{digest}")];
    }

    public void WriteInfo()
    {
        info[DigestsField] = new JsonArray([.. ownDigests.Select(digest => JsonValue.Create(digest))]);
        ListFiles.Write(stem, info);
    }

    /// <summary>The paths of the info.json, and of the pictures that are as Lada has saved them.</summary>
    public List<string> ListOwnFiles()
    {
        string[] roles = ["avatar", "banner"];
        var pictures = roles.SelectMany(FindPictures).Where(picture => ownDigests.Contains(picture.Value));
        return [stem + VideoNames.InfoJsonEnding, .. pictures.Select(picture => picture.Key)];
    }

    /// <param name="role">"avatar" or "banner".</param>
    /// <returns>False if the user has a picture there, which stays.</returns>
    public bool TrySave(string role, byte[] picture, string extension)
    {
        // The digest is stored first, so that a crash leaves no picture of Lada's that passes for the user's.
        var digest = Digest.Of(picture);
        if (!ownDigests.Contains(digest))
        {
            ownDigests.Add(digest);
            WriteInfo();
        }

        var present = FindPictures(role);
        if (!present.Values.All(ownDigests.Contains))
        {
            return false;
        }

        var target = $"{stem}.{role}{extension}";
        if (present.GetValueOrDefault(target) != digest)
        {
            ArchiveWriter.Publish(picture, target, replace: present.ContainsKey(target));
        }

        foreach (var outdated in present.Keys.Where(path => path != target))
        {
            File.Delete(outdated);
        }

        return true;
    }

    /// <summary>Their digests, by their paths.</summary>
    private Dictionary<string, string> FindPictures(string role) => Extensions
        .Select(extension => $"{stem}.{role}{extension}")
        .Where(File.Exists)
        .ToDictionary(path => path, path => Digest.Of(File.ReadAllBytes(path)));
}
