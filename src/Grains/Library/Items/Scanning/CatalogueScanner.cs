using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>A file that belongs on a shelf, and what its name says.</summary>
/// <param name="Slot">Equal for files that are the same episode or movie.</param>
/// <param name="Home">The folder whose picture is its poster.</param>
internal sealed record Candidate<TReading>(FolderEntry File, string Slot, string? Home, TReading Reading)
{
    /// <summary>Further files that it is made of.</summary>
    public List<FolderEntry> Parts { get; init; } = [];
}

/// <summary>Fills one shelf of the catalogue. A feature says which files belong on it and what their names mean.</summary>
internal abstract class CatalogueScanner<TReading>(string shelf, string root, ArchiveFiles archive) : IScanner
    where TReading : notnull
{
    public string Name => shelf;

    public int Version => 1;

    public IReadOnlyList<string> Roots => [root];

    /// <summary>
    /// Two episodes can be numbered alike by mistake, so they are one work only if they have one length; a movie's files
    /// are its parts or cuts. And a picture with an episode's name is a still, where a movie's is a poster.
    /// </summary>
    protected virtual bool HoldsEpisodes => false;

    protected ArchiveFiles Archive => archive;

    public virtual IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var below = folder.Path[root.Length..].Split('/', StringSplitOptions.RemoveEmptyEntries);
        var candidates = Recognize(folder, below).ToList();
        var sidecars = new Sidecars(folder, candidates.ConvertAll(candidate => candidate.File));
        foreach (var candidate in candidates)
        {
            // A reading can depend on the neighbours. With its digest in the name, a file is read again when that changes.
            var name = $"{candidate.File.Name}/{Digest.Of($"{candidate.Home} {Sql.ToJson(candidate.Reading)}")}";
            List<FolderEntry> files = [candidate.File, .. candidate.Parts, .. sidecars.Of(candidate.File)];
            yield return new ScanItem(folder, name, files) { Clue = candidate };
        }

        if (sidecars.FolderPicture is { } picture)
        {
            yield return new ScanItem(folder, CatalogueStore.PictureItem, [picture]);
        }
    }

    public virtual async Task<object?> ReadAsync(ScanItem item, ItemProblems problems, CancellationToken cancel)
    {
        if (item.Clue is not Candidate<TReading> candidate)
        {
            return Sidecars.PictureOf(item, item.Files[0]);
        }

        var file = candidate.File;
        var start = MediaStart.Read(item.RealPathOf(file), file.Size);
        var (reading, facts) = await InspectAsync(item, candidate.Reading, start, problems, cancel);
        var traits = new FileTraits(item.PathOf(file), candidate.Slot, start.Fingerprint, file.Modified.Ticks, facts?.Duration ?? 0);
        return new FoundFile(item.Key, traits, candidate.Home, Sidecars.ContentsOf(item, facts, isStemAPoster: !HoldsEpisodes), reading);
    }

    public virtual async Task StoreAsync(NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var files = await CollectAsync(database, [.. found.OfType<FoundFile>()]);
        await new CatalogueStore(database, shelf).ReplaceAsync(
            replaced,
            files,
            [.. found.OfType<PictureFile>()],
            known => new FileIdentities(known, IsGone, twinsHaveOneLength: HoldsEpisodes));
    }

    public Task FinishAsync(NpgsqlConnection database, int changedItems) => new CatalogueStore(database, shelf).DropReplacedAsync();

    protected static string StemOf(FolderEntry file) => ReleaseNames.Readable(Path.GetFileNameWithoutExtension(file.Name));

    /// <param name="below">The names of the folders from the root down to this one.</param>
    protected abstract IEnumerable<Candidate<TReading>> Recognize(ScannedFolder folder, string[] below);

    /// <summary>Puts the files into their collections.</summary>
    protected virtual Task<List<FoundFile>> CollectAsync(NpgsqlConnection database, List<FoundFile> files) => Task.FromResult(files);

    /// <summary>Looks into the item's first file. One that cannot be played is still listed, with a problem.</summary>
    protected virtual async Task<(TReading Reading, MediaFacts? Facts)> InspectAsync(
        ScanItem item, TReading reading, MediaStart start, ItemProblems problems, CancellationToken cancel)
    {
        var (file, fault) = (item.Files[0], start.Fault);
        try
        {
            if (fault is null)
            {
                return (reading, await Ffmpeg.ProbeAsync(item.RealPathOf(file), cancel));
            }

            problems.Add(file, fault);
        }
        catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
        {
            var mayPass = failure is ProgramUnavailableException;
            problems.Add(file, $"Its length and languages are unknown: {failure.Message}.", mayPass);
        }

        return (reading, null);
    }

    private bool IsGone(KnownFile file) => file.Missing || archive.Locate(file.Traits.Path) is null;
}
