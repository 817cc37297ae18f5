using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using Lada.Grains.Features.Youtube.Scanning;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Playback;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Youtube.Fetching;

/// <summary>Makes a video's files in a work folder, and moves them beside one another in the archive.</summary>
internal static partial class VideoFiles
{
    public const string WorkRoot = "youtube_tmp";

    private const string StreamsNote = "streams.txt";

    /// <summary>True if an attempt has begun to fetch into this folder.</summary>
    public static bool WereBegunIn(WorkFolder folder) => folder.Read(StreamsNote) is not null;

    /// <returns>The path of the finished file.</returns>
    public static async Task<string> FetchAsync(Attempt attempt, YtDlp ytDlp, JsonElement video, Quality quality, List<string>? subtitles)
    {
        var folder = attempt.Folder!;
        List<JsonElement> streams = video.Field("requested_formats").Items().ToList() is [_, ..] several ? several : [video];
        var editions = streams.Select(stream => $"{NameOf(stream)} {stream.Field("filesize")} {video.Field("duration")}");
        Prepare(folder, string.Join('\n', editions));

        var progress = streams.DistinctBy(NameOf).ToDictionary(NameOf, stream => (Done: 0L, Total: SizeOf(stream)));
        attempt.WatchRoomIn(folder.Path);
        attempt.RequireRoom(Math.Max(0, (2 * progress.Values.Sum(stream => stream.Total)) - folder.Files.Sum(file => file.Length)));
        (attempt.Step, attempt.NeedsRoomTwice) = ("Downloading", true);
        var made = await ytDlp.DownloadAsync(video, folder, quality, subtitles, (stream, done, total) =>
        {
            if (progress.TryGetValue(stream, out var known))
            {
                progress[stream] = (done, total > 0 ? total : known.Total);
                attempt.Progress = (progress.Values.Sum(part => part.Done), progress.Values.Sum(part => part.Total));
            }
        });
        await EnsurePlayableAsync(made, attempt);
        return made;

        static string NameOf(JsonElement stream) => stream.Field("format_id").Text() ?? "";

        static long SizeOf(JsonElement stream) =>
            (long)(stream.Field("filesize").Number() ?? stream.Field("filesize_approx").Number() ?? 0);
    }

    /// <summary>The thumbnail and the subtitles. Any that the archive has already stays.</summary>
    /// <returns>How many subtitles there were.</returns>
    public static async Task<int> PublishSidecarsAsync(MadeSidecars sidecars, WorkFolder folder, string stem, bool withPicture = true)
    {
        var files = folder
            .Files.Select(file => file.Name)
            .Where(name => name.StartsWith($"{YtDlp.Stem}.", StringComparison.Ordinal))
            .ToList();
        foreach (var name in files.Where(name => (withPicture && MediaTypes.IsPicture(name)) || Subtitle.IsOne(name)))
        {
            await sidecars.PublishAsync(folder[name], stem + name[YtDlp.Stem.Length..]);
        }

        return files.Count(Subtitle.IsOne);
    }

    /// <summary>The description as an info.json, with no cookie or login in it.</summary>
    public static byte[] InfoJsonOf(JsonElement video)
    {
        var info = JsonObject.Create(video)!;
        Scrub(info);
        return Encoding.UTF8.GetBytes(info.ToJsonString());
    }

    /// <summary>The folder's files that belong to the video.</summary>
    public static List<string> Beside(string realFolder, string stem) =>
        Directory.Exists(realFolder)
            ?
            [
                .. Disk.List(realFolder)
                    .Select(file => file.Name)
                    .Where(name => name.StartsWith($"{stem}.", StringComparison.Ordinal) && !NameRules.IsIgnored(name)),
            ]
            : [];

    public static InfoJson Read(JsonElement json) => InfoJson.Parse(Encoding.UTF8.GetBytes(json.GetRawText()));

    // yt-dlp resumes by name alone, and takes any file under the final name for whole.
    private static void Prepare(WorkFolder folder, string streams)
    {
        if (folder.Read(StreamsNote) != streams)
        {
            folder.Empty();
            folder.Write(StreamsNote, streams);
        }

        // A conversion writes straight to the final name, and deletes its input only afterwards. Pictures have no part file either.
        var files = folder.Files.ToList();
        var wasCutWhileConverting = files.Count(file => MediaTypes.IsPlayable(file.Name)) > 1;
        files.FindAll(file => MediaTypes.IsPicture(file.Name) || (wasCutWhileConverting && file.Name == $"{YtDlp.Stem}.mkv"))
            .ForEach(file => file.Delete());
    }

    private static async Task EnsurePlayableAsync(string path, Attempt attempt)
    {
        try
        {
            if (!MediaTypes.IsPlayable(path) || await Ffmpeg.ProbeAsync(path, attempt.Cancel) is { Width: 0, HasSound: false })
            {
                throw new ProgramFailedException("it has neither picture nor sound");
            }
        }
        catch (ProgramFailedException failure)
        {
            attempt.Progress = default;
            throw new FetchException(FailureKind.Unexplained, $"What has arrived cannot be played: {failure.Message}.");
        }
    }

    private static void Scrub(JsonNode? node)
    {
        if (node is JsonArray list)
        {
            list.ToList().ForEach(Scrub);
        }

        foreach (var (name, value) in (node as JsonObject)?.ToList() ?? [])
        {
            if (name is "cookies" or "http_headers" or "requested_downloads" or "requested_subtitles" or "original_url")
            {
                node!.AsObject().Remove(name);
            }
            else if (name.EndsWith("url", StringComparison.Ordinal) && value?.GetValueKind() == JsonValueKind.String)
            {
                // The page's address is shown to viewers.
                var address = Secrets.WithoutLogin(value.GetValue<string>());
                node![name] = name == "webpage_url" ? SecretParameter().Replace(address, "").TrimEnd('?', '&') : address;
            }
            else if (name == "webpage_url_domain" && value?.GetValueKind() == JsonValueKind.String)
            {
                node![name] = value.GetValue<string>().Split('@')[^1];
            }
            else
            {
                Scrub(value);
            }
        }
    }

    [GeneratedRegex(@"(?<=[?&])[\w-]*(token|key|secret|sig|auth|pass|session)[\w-]*=[^&#]*&?", RegexOptions.IgnoreCase)]
    private static partial Regex SecretParameter();
}
