using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Feeds;
using Lada.Grains.Library.Feeds.Reading;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Podcasts.Fetching;

/// <summary>Chooses a source's folder. It keeps the one that it has, and never takes another podcast's by chance.</summary>
internal sealed class PodcastPlacing(Sql sql, ArchiveFiles archive, MountGuard mounts, FeedFolders folders, IGrainFactory grains)
{
    /// <summary>"Name", or "audio/radio/Name" where a root is given too.</summary>
    /// <exception cref="FormatException">It is a deeper path.</exception>
    public static string TidyDirectory(string path) => path.Split('/') switch
    {
        [_] => path,
        ["podcasts" or "radio", _] => $"audio/{path}",
        ["audio", "podcasts" or "radio", _] => path,
        _ => throw new FormatException("directory must be one folder's name, which goes below audio/podcasts or audio/radio."),
    };

    /// <summary>The folder that the source has filled so far; null if there is none.</summary>
    /// <param name="lastFolder">Where its last check found it.</param>
    /// <exception cref="UnmountedException">That folder's disk seems to be away.</exception>
    public async Task<string?> OwnAsync(string source, SourceSettings settings, string? lastFolder)
    {
        var known = await sql.ListAsync<string>("SELECT folder FROM podcasts WHERE @source = ANY(sources) ORDER BY folder", new { source });

        // A scan forgets a podcast whose folder is empty, which it also is while its disk is not mounted.
        foreach (var folder in known.Append(lastFolder).OfType<string>().Distinct())
        {
            await mounts.RequireMountedAsync(folder);
        }

        if (known is not [var first, ..])
        {
            // Its disk may be back since that scan.
            var isBack = lastFolder is not null
                && Suits(lastFolder, settings)
                && folders.ReadLedger(lastFolder, LedgerPart.WithoutEntries)?.Sources.Contains(source) == true;
            return isBack ? lastFolder : null;
        }

        var present = known.FindAll(folder => Ledger.IsIn(archive, folder));
        return present.Find(folder => Suits(folder, settings)) ?? throw new FetchException(
            FailureKind.Permanent,
            present is [var other, ..]
                ? $"This podcast's episodes are in {other}. Move that folder to where you want it and scan, or change the source back."
                : $"{first}/{Ledger.FileName} is gone. If the folder was moved or deleted on purpose, scan the archive and sync again.");
    }

    /// <summary>For a source that has none yet.</summary>
    public async Task<string> ChooseAsync(SourceSettings settings, Uri address, Feed feed)
    {
        var root = new PodcastRules(settings).IsRadio ? PodcastFolders.Radio : PodcastFolders.Podcasts;
        var existing = archive.Layout.RootsOf(LibraryKinds.Podcasts)
            .OrderBy(other => other != root)
            .SelectMany(top =>
                (archive.List(top) ?? []).Where(entry => entry.Kind == EntryKind.Folder).Select(entry => $"{top}/{entry.Name}"))
            .Where(folder => Suits(folder, settings))
            .ToList();
        if (settings.Directory is { } directory)
        {
            return existing.FirstOrDefault() ?? (directory.Contains('/', StringComparison.Ordinal) ? directory : $"{root}/{directory}");
        }

        string[] digests = [Ledger.DigestOf(settings.Url), Ledger.DigestOf(address.AbsoluteUri)];
        var byAddress = await sql.ListAsync<string>("SELECT folder FROM podcasts WHERE addresses && @digests", new { digests });
        if (existing.Find(byAddress.Contains) is { } former)
        {
            return former;
        }

        for (var attempt = 1; ; attempt++)
        {
            var name = EpisodeFileNames.FolderOf(feed.Head.Title ?? address.Host, attempt);
            var folder = existing.Find(other => KeyOf(ArchivePath.Name(other)) == KeyOf(name)) ?? $"{root}/{name}";
            if (archive.Locate(folder) is not { Status.IsFile: true }
                && (folders.ReadLedger(folder, LedgerPart.WithoutNotes) is not { } ledger
                    || ledger.Addresses.Intersect(digests).Any()
                    || await IsAbandonedTwinAsync(ledger, feed)))
            {
                return folder;
            }
        }
    }

    private static string KeyOf(string name) => Folding.Letters(name) is [_, ..] key ? key : name;

    private static bool Suits(string folder, SourceSettings settings) =>
        (!new PodcastRules(settings).IsRadio || PodcastFolders.IsRadio(folder) || settings.Directory == folder)
        && (settings.Directory is null || settings.Directory == folder || settings.Directory == ArchivePath.Name(folder));

    // The same podcast, whose source was removed and has been added again under another address.
    private async Task<bool> IsAbandonedTwinAsync(Ledger ledger, Feed feed)
    {
        var listed = feed.Items.Select(item => (item.Title, item.Published)).ToHashSet();
        var sources = await Task.WhenAll(ledger.Sources.Select(id => grains.Get<ISourceGrain>(id).GetAsync()));
        return sources.All(source => source is null) && ledger.Entries.Exists(entry => listed.Contains((entry.Title, entry.Published)));
    }
}
