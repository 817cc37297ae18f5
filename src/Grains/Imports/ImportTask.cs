using Lada.Grains.Storage;
using Lada.Grains.Tasks;

namespace Lada.Grains.Imports;

/// <summary>Reads files on the server into the database. After a crash it is run again from its start.</summary>
internal interface IImporter
{
    /// <summary>As in `lada import KIND`. Stored with each task, so it never changes.</summary>
    string Kind { get; }

    /// <returns>One line on what was done.</returns>
    Task<string> ImportAsync(IReadOnlyList<string> paths, Action<double, string> report, CancellationToken cancel);
}

internal sealed class ImportTask(IEnumerable<IImporter> importers) : ITaskKind
{
    private const string Kind = "import";

    public string Name => Kind;

    public static Task<string> StartAsync(IGrainFactory grains, IImporter importer, List<string> paths) =>
        grains.Get<ITaskListGrain>().StartAsync(Kind, [importer.Kind, .. paths]);

    public Task<string> RunAsync(IReadOnlyList<string> arguments, TaskProgress progress, CancellationToken cancel) =>
        importers.Single(importer => importer.Kind == arguments[0]).ImportAsync([.. arguments.Skip(1)], progress.Report, cancel);
}
