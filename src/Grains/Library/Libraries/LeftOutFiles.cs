using Lada.Grains.Library.Items;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries;

/// <summary>
/// A scan takes the files of a removed library, and those that are excluded now, for missing. They are not lost, so
/// this step hides them. Their items keep their marks.
/// </summary>
internal sealed class LeftOutFiles(Sql sql, ArchiveFiles archive) : IScanStep
{
    public string Name => "left-out";

    public async Task<StepOutcome> RunAsync(Action<double, string> report, CancellationToken cancel)
    {
        var layout = archive.Layout;
        var missing = await sql.ListAsync<(string Id, string Path)>(
            $"SELECT id, path FROM files WHERE {MissingFilesGrain.AreMissing}");
        var ids = missing.Where(file => layout.IsLeftOut(file.Path)).Select(file => file.Id).ToList();
        if (ids.Count == 0)
        {
            return new StepOutcome();
        }

        await sql.ExecuteAsync(
            $"""
            WITH changed AS (UPDATE files SET state = 'hidden' WHERE id = ANY(@ids) RETURNING library, parent)
            {ParentRevisions.RaiseChanged}
            """,
            new { ids });
        return new StepOutcome($"Left out {Prose.Count(ids.Count, "file")} of removed libraries and excluded folders");
    }
}
