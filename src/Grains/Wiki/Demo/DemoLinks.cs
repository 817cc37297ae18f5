using Lada.Grains.Archive;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Wiki.Kiwix;
using Lada.Grains.Wiki.Links;

namespace Lada.Grains.Wiki.Demo;

/// <summary>Imports the demo's dumps at its first scan.</summary>
internal sealed class DemoLinks(WikiOptions options, ArchiveFiles archive, LinkDatabase database) : IScanStep
{
    public string Name => "wikilangs-demo";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        if (options.IsDemo && archive.Locate($"{ZimFiles.Root}/{WikiDemo.Dumps}") is { } folder && await database.ListAsync() is [])
        {
            await new LinkImporter(database).ImportAsync(Directory.GetFiles(folder.RealPath), report, cancel);
        }

        return new StepOutcome();
    }
}
