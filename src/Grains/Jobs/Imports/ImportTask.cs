using Lada.Grains.Platform.Cluster;

namespace Lada.Grains.Jobs.Imports;

/// <summary>Reads files on the server into the database. After a crash it is run again from its start.</summary>
internal interface IImporter
{
    /// <summary>As in `lada import KIND`. Stored with each task, so it never changes.</summary>
    string Kind { get; }

    /// <returns>One line on what was done.</returns>
    Task<string> ImportAsync(IReadOnlyList<string> paths, Action<double, string> report, CancellationToken cancel);

    /// <exception cref="InvalidDataException">It knows no such languages.</exception>
    IImporter KeepingOnly(IEnumerable<string> languages) => throw new InvalidDataException($"An import of {Kind} takes no languages.");
}

/// <summary>Its arguments are the importer's kind, the languages to keep, and the paths, which alone begin with a slash.</summary>
internal sealed class ImportTask(IEnumerable<IImporter> importers) : ITaskKind
{
    private const string Kind = "import";

    public string Name => Kind;

    public static Task<string> StartAsync(IGrainFactory grains, IImporter importer, List<string> paths, params List<string> languages) =>
        grains.Get<ITaskListGrain>().StartAsync(Kind, [importer.Kind, .. languages, .. paths]);

    public Task<string> RunAsync(IReadOnlyList<string> arguments, TaskProgress progress, CancellationToken cancel)
    {
        var importer = importers.Single(importer => importer.Kind == arguments[0]);
        var given = arguments.Skip(1).ToLookup(argument => argument.StartsWith('/'));
        return (given.Contains(false) ? importer.KeepingOnly(given[false]) : importer)
            .ImportAsync([.. given[true]], progress.Report, cancel);
    }
}
