using Lada.Grains.Jobs.Attempts;
using Lada.Grains.Jobs.Queue;

namespace Lada.Grains.Jobs.Imports;

/// <summary>Reads files on the server into the database. After a crash it is run again, from its checkpoint if it has saved one.</summary>
internal interface IImporter
{
    /// <summary>As in `lada import KIND`. Stored with each task, so it never changes.</summary>
    string Kind { get; }

    Lane Lane => Lane.Disk;

    /// <summary>Imports that name the same resource run one at a time.</summary>
    string Resource => Kind;

    /// <returns>One line on what was done.</returns>
    Task<string> ImportAsync(IReadOnlyList<string> paths, Attempt attempt);

    /// <exception cref="InvalidDataException">It knows no such languages.</exception>
    IImporter KeepingOnly(IEnumerable<string> languages) => throw new InvalidDataException($"An import of {Kind} takes no languages.");
}

/// <summary>Its arguments are the importer's kind, the languages to keep, and the paths, which alone begin with a slash.</summary>
internal sealed class ImportTask(IEnumerable<IImporter> importers) : IJobKind
{
    private const string Kind = "import";

    public string Name => Kind;

    /// <returns>The task's id.</returns>
    public static Task<string> StartAsync(IGrainFactory grains, IImporter importer, List<string> paths, params List<string> languages) =>
        grains.EnqueueAsync(JobRequest.Local(Kind, importer.Lane, importer.Resource, [importer.Kind, .. languages, .. paths]));

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        var arguments = attempt.Arguments<List<string>>();
        var paths = arguments.FindAll(argument => argument.StartsWith('/'));
        var languages = arguments.Skip(1).Except(paths).ToList();
        var importer = importers.Single(importer => importer.Kind == arguments[0]);
        if (languages.Count > 0)
        {
            importer = importer.KeepingOnly(languages);
        }

        paths.ForEach(attempt.WatchDiskOf);
        return Outcome.Done(await importer.ImportAsync(paths, attempt));
    }
}
