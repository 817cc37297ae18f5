using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Jobs.Transfers;
using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Items;
using Lada.Grains.Library.Repair;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Http;

namespace Lada.Grains.Features.Files;

/// <summary>Fetches a single file again. Nothing but its checksum says that it is the same one.</summary>
internal sealed class FileRefetcher(HttpTransfer transfer) : IRefetcher
{
    public Task<Uri?> FindAddressAsync(Checksum file)
    {
        var isFile = file is { JobKind: FileDownload.Kind, OwnSettings: not null };
        return Task.FromResult(isFile ? new Uri(Sql.FromJson<SourceSettings>(file.OwnSettings!).Url) : null);
    }

    public async Task<string> FetchAsync(Attempt attempt, Checksum file, Uri address)
    {
        var fetched = await transfer.FetchAsync(attempt, address, attempt.Folder!);
        attempt.Checksum = await MadeFiles.HashAsync(attempt, fetched);
        if (attempt.Checksum == file.Sha256)
        {
            return fetched;
        }

        attempt.Folder!.Empty();
        throw new FetchException(FailureKind.Permanent, "Its address now has another file. The damaged one stays in its place.");
    }
}
