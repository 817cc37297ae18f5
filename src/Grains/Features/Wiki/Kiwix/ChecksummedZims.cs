using Lada.Grains.Library.Checksums;
using Lada.Grains.Library.Libraries;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>A ZIM file is no item, but an old edition of Wikipedia cannot be fetched again either.</summary>
internal sealed class ChecksummedZims : IChecksummedFiles
{
    public string LibraryKind => LibraryKinds.Wikis;

    public bool Includes(string name) => ZimFiles.IsOne(name);
}
