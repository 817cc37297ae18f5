using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Library.Checksums;

namespace Lada.Grains.Library.Repair;

/// <summary>Fetches one kind of download a second time.</summary>
internal interface IRefetcher
{
    /// <summary>Null if the file is of another kind, or if nothing says where it came from.</summary>
    Task<Uri?> FindAddressAsync(Checksum file);

    /// <summary>Fetches into the attempt's work folder. Sites encode anew and change their adverts, so the bytes may differ.</summary>
    /// <returns>The path of the new file.</returns>
    /// <exception cref="Platform.Http.FetchException">It is gone, or what is there now is not the same work.</exception>
    Task<string> FetchAsync(Attempt attempt, Checksum file, Uri address);
}
