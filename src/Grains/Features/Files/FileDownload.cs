using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Files;

/// <summary>One file, as the server has it, into a folder of the archive.</summary>
internal sealed class FileDownload(HttpTransfer transfer, WorkFolders folders, MadeFiles made) : IJobKind, ISingleKind
{
    public const string Kind = "file";

    private const string DefaultDirectory = "downloads";

    private static readonly Rule FileName = new("name", "File name", "a name with no slash that does not begin with a dot", TidyName);

    public string Name => Kind;

    public string Label => "File";

    public IReadOnlyList<Rule> Rules => [FileName, Rule.Cookies];

    public bool TakesDirectory => true;

    public static JobRequest Request(Uri url, string path, Priority priority) =>
        JobRequest.For(Kind, $"{path} {url}", path, url, new Wanted(url.AbsoluteUri, path), JobCategory.Transfer, priority);

    public JobRequest RequestFor(SourceSettings settings)
    {
        var url = new Uri(settings.Url);
        var name = settings.Rule(FileName)
            ?? TidyName(Uri.UnescapeDataString(url.Segments[^1]))
            ?? throw new FormatException("The address does not end in a usable file name. Give one with the rule \"name\".");
        return Request(url, ArchivePath.Join(settings.Directory ?? DefaultDirectory, name), Priority.ByHand);
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var (url, path) = attempt.Arguments<Wanted>();
        var folder = await folders.ClaimAsync(attempt, ArchivePath.Parent(path), path);
        var parent = Path.GetDirectoryName(folder.Path)!;
        var target = Path.Join(parent, ArchivePath.Name(path));

        // An attempt that was cut off after the rename has left its note.
        var isFetched = folder.IsFor(url) && !HttpTransfer.IsUnderWayIn(folder);
        if (!Path.Exists(target))
        {
            folder.KeepOnlyFor(url);
            attempt.WatchRoomIn(parent);
            var fetched = await transfer.FetchAsync(attempt, new Uri(url), folder);
            isFetched = await made.PublishAsync(attempt, fetched, ArchivePath.Parent(path), target);
        }

        attempt.ScanAfterwards(ArchivePath.Parent(path));
        return isFetched
            ? new Outcome(OutcomeKind.Fetched, $"Saved {Formats.Size(new FileInfo(target).Length)}")
            : Outcome.NameTaken;
    }

    private static string? TidyName(string name) => NameRules.IsUsable(name) ? name : null;

    private sealed record Wanted(string Url, string Path);
}
