using System.Collections.Concurrent;
using System.Text.Json;
using Lada.Grains.Features.Podcasts.Scanning;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>
/// A picture or a file of chapters. Old notes point to many hosts that are gone for good, so a failure is neither listed
/// nor tried again by the queue: a later check asks again.
/// </summary>
internal sealed class ExtraDownload(
    OutboundHttp http, ArchiveFiles archive, ArchiveWriter writer, MadeSidecars sidecars, TimeProvider time) : IJobKind
{
    private const string Kind = "podcast-extra";
    private const int Largest = 20 << 20;

    private static readonly TimeSpan SilentHostPause = TimeSpan.FromMinutes(5);

    private readonly ConcurrentDictionary<string, DateTimeOffset> silentHosts = [];

    public string Name => Kind;

    /// <summary>Null for a wrong address.</summary>
    /// <param name="path">A picture's is without its extension.</param>
    public static JobRequest? Request(string? url, string path) => WebAddresses.Parse(url) is { } address
        ? JobRequest.For(Kind, path, path, address, new Wanted(address.AbsoluteUri, path), JobCategory.Extra, Priority.Backlog)
        : null;

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (url, path) = attempt.Arguments<Wanted>();
        if (time.GetUtcNow() < silentHosts.GetValueOrDefault(attempt.Job.Host))
        {
            return new Outcome(OutcomeKind.Nothing, "Its host does not answer");
        }

        try
        {
            return await KeepAsync(
                attempt, path, await http.ReadAsync(new Uri(url), attempt.FetchContext, Largest, attempt.MeterAsync, attempt.Cancel));
        }
        catch (FetchException failure) when (attempt.Fault is null && failure.Kind is not (FailureKind.RateLimited or FailureKind.NoSpace))
        {
            if (failure.Kind == FailureKind.Unreachable)
            {
                silentHosts[attempt.Job.Host] = time.GetUtcNow() + SilentHostPause;
            }

            return new Outcome(OutcomeKind.Nothing, failure.Message);
        }
    }

    // Browsers know more formats than are told apart here, and go by the content whatever the name.
    private static string? PictureExtension(Attempt attempt, byte[] content) => ContentSigns.PictureExtension(content)
        ?? (new Uri(attempt.Arguments<Wanted>().Url).AbsolutePath is var name
            && MediaTypes.IsPicture(name) && content.Length > 0 && !ContentSigns.IsText(content.AsSpan(0, Math.Min(content.Length, 512)))
                ? Path.GetExtension(name).ToLowerInvariant()
                : null);

    private static bool HasChapters(byte[] content)
    {
        try
        {
            return Recording.ReadChapters(content).Count > 0;
        }
        catch (JsonException)
        {
            return false;
        }
    }

    private async Task<Outcome> KeepAsync(Attempt attempt, string path, byte[] content)
    {
        var extension = !path.EndsWith(Recording.ChaptersEnding, StringComparison.Ordinal) ? PictureExtension(attempt, content)
            : HasChapters(content) ? ""
            : null;
        if (extension is null || !Ledger.IsIn(archive, PodcastFolders.Of(path)))
        {
            return new Outcome(OutcomeKind.Nothing, extension is null ? "The server has sent something else" : "Its folder has been moved");
        }

        var folder = await writer.OpenFolderAsync(ArchivePath.Parent(path));
        attempt.WatchRoomIn(folder);
        await sidecars.PublishAsync(content, Path.Join(folder, ArchivePath.Name(path) + extension));
        attempt.ScanAfterwards(ArchivePath.Parent(path));
        return new Outcome(OutcomeKind.Fetched, $"Saved {Formats.Size(content.Length)}");
    }

    private sealed record Wanted(string Url, string Path);
}
