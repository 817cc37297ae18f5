using Lada.Grains.Features.Wiki;
using Lada.Grains.Features.Wiki.Kiwix;
using Lada.Grains.Features.Wiki.Links;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;

namespace Lada.Grains.Admin.Demo;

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
