using Lada.Grains.Library.Metadata;
using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Features.Youtube.Scanning;

internal static class NfoSidecar
{
    /// <summary>What the item's NFO file says. One that cannot be read is a problem, and says nothing.</summary>
    public static WorkMetadata Read(ScanItem item, ItemProblems problems)
    {
        foreach (var file in item.Files.Where(file => NfoReader.IsNfo(file.Name)).OrderBy(file => file.Name.Length))
        {
            try
            {
                if (NfoReader.ReadFile(item.RealPathOf(file)) is { } nfo)
                {
                    return nfo.Metadata;
                }
            }
            catch (Exception failure) when (failure is InvalidDataException or IOException)
            {
                var reason = $"The NFO file cannot be used: {failure.Message.TrimEnd('.')}.";
                problems.Add(file, reason, mayPass: failure is IOException);
            }
        }

        return WorkMetadata.None;
    }
}
