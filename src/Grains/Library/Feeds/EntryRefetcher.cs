using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Media;
using Lada.Grains.Library.Repair;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Feeds;

/// <summary>Fetches a podcast's episode or a lecture again, from the address that its feed last gave.</summary>
internal sealed class EntryRefetcher(FeedFolders folders, HttpTransfer transfer, ArchiveFiles archive, Sql sql) : IRefetcher
{
    // Adverts come and go. Much less than before is a trailer, or a notice that the episode has been withdrawn.
    private const double LeastShareOfSize = 0.8;

    public async Task<Uri?> FindAddressAsync(Checksum file)
    {
        var linked = await sql.ListAsync<string>(
            "SELECT entry FROM entry_files WHERE file IN (SELECT id FROM files WHERE path = @Path)", new { file.Path });
        return await archive.Disks.Of(file.Path).RunAsync(() => WebAddresses.Parse(FindEntry(file.Path, linked)?.Url));
    }

    public async Task<string> FetchAsync(Attempt attempt, Checksum file, Uri address)
    {
        var work = attempt.Folder!;
        var fetched = await transfer.FetchAsync(attempt, address, work);
        var size = new FileInfo(fetched).Length;
        if (size >= file.Size * LeastShareOfSize && MediaStart.Read(fetched, size).Fault is null)
        {
            return fetched;
        }

        work.Empty();
        throw new FetchException(
            FailureKind.Permanent,
            $"The site has sent {Formats.Size(size)} that are not this recording, which had {Formats.Size(file.Size)}. It stays as it is.");
    }

    private Entry? FindEntry(string path, List<string> linked)
    {
        var root = archive.Layout.RootOf(path).Path;
        var folder = ArchivePath.Ancestors(path).FirstOrDefault(one => one.Length >= root.Length && Ledger.IsIn(archive, one));
        if (folder is null || folders.ReadLedger(folder, LedgerPart.WithoutNotes) is not { } ledger)
        {
            return null;
        }

        var stem = Path.ChangeExtension(path[(folder.Length + 1)..], null);
        return ledger.Entries.Find(entry => linked.Contains(entry.Id)) ?? ledger.Entries.Find(entry => entry.Stem == stem);
    }
}
