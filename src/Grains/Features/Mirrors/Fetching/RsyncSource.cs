using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Mirrors.Fetching;

/// <summary>A folder of an rsync daemon.</summary>
internal sealed class RsyncSource(ArchiveWriter writer, WorkFolders folders, Gate gate) : MirrorSource(writer, folders)
{
    public const string Kind = "rsync";

    private const int DaemonPort = 873;

    public override string Name => Kind;

    public override string Label => "rsync mirror";

    protected override Uri Parse(string? typed)
    {
        var text = typed?.Trim().Split("::") is [var host, var path] && !host.Contains('/') ? $"rsync://{host}/{path}" : typed;
        return WebAddresses.ParseTyped(text, Kind) is { AbsolutePath: not "/" } url
            ? url
            : throw new FormatException("url must be rsync://HOST/MODULE/, or one of the presets arch and artix.");
    }

    protected override async Task<UpstreamFiles?> FetchAsync(Attempt attempt, Check check, MirrorFolder mirror)
    {
        var (url, work) = (new Uri(attempt.Settings!.Url), attempt.Folder!);
        attempt.FetchContext = attempt.FetchContext with { Home = url.WithPort(DaemonPort) };
        var rsync = new Rsync(gate, attempt, url);
        work.Empty();
        await rsync.FetchAsync(MirrorFolder.Stamps, work.Path);
        var stamps = Array.FindAll(MirrorFolder.Stamps, name => File.Exists(work[name]));
        if (!check.IsFull && MirrorFolder.ReadStamp(work.Path) is [_, ..] stamp && stamp == check.Memory && stamp == mirror.ReadStamp())
        {
            Array.ForEach(stamps, name => ArchiveWriter.Publish(work[name], mirror.Live(name), replace: true));
            return null;
        }

        // The stamps from before the transfer are kept, so that a change during it is noticed next time.
        string[] exclusions = [.. Exclusions(attempt), .. MirrorFolder.Stamps.Select(name => $"/{name}")];
        var (planned, bytes) = await rsync.CompareAsync(mirror, exclusions, onProgress: null);
        mirror.RequirePlausible(planned.Paths, check.IsFull);
        attempt.RequireRoom(bytes);
        (attempt.Step, attempt.Progress) = ("Downloading", (0, bytes));
        var (files, _) = await rsync.CompareAsync(mirror, exclusions, done => attempt.Progress = (done, Math.Max(done, bytes)));
        mirror.RequirePlausible(files.Paths, check.IsFull);
        Array.ForEach(stamps, name => File.Move(work[name], mirror.Staged(name), overwrite: true));
        files.Paths.UnionWith(stamps);
        return files;
    }
}
