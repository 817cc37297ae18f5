using Lada.Grains.Library.Media;
using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Lada.Grains.Platform.Text;
using Npgsql;

namespace Lada.Grains.Library.Items.Scanning;

/// <summary>A file that belongs to a library, and what its name says. <see cref="FileTraits"/> explains the rest.</summary>
internal sealed record Candidate<TReading>(FolderEntry File, string Title, string Slot, string? Home, TReading Reading)
{
    public string Variant { get; init; } = "";

    public string Edition { get; init; } = "";

    public int Part { get; init; }

    /// <summary>What a search finds it by; null for nothing.</summary>
    public string? Words { get; init; }

    /// <summary>Further files that it is made of.</summary>
    public List<FolderEntry> Parts { get; init; } = [];
}

/// <summary>Fills a library of videos or recordings. A feature says which files belong to it and what their names mean.</summary>
/// <param name="kind">One of <see cref="Libraries.LibraryKinds"/>.</param>
internal abstract class NamedFileScanner<TReading>(LibraryRules rules, string kind, ArchiveFiles archive) : IScanner
    where TReading : notnull
{
    public string Name => rules.Name;

    public virtual int Version => 2;

    public virtual IReadOnlyList<string> Roots => archive.Layout.RootsOf(kind);

    /// <summary>A picture with an episode's name is a still, where a movie's is a poster.</summary>
    protected virtual bool HoldsEpisodes => false;

    protected ArchiveFiles Archive => archive;

    public virtual IEnumerable<ScanItem> Group(ScannedFolder folder)
    {
        var candidates = Recognize(folder, folder.Below).ToList();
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
            yield return new ScanItem(folder, FolderPictures.ScanItem, [picture]);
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
        var traits = FileTraits.Read(item, file, start) with
        {
            Duration = facts?.Duration ?? 0,
            Slot = candidate.Slot,
            Variant = candidate.Variant,
            Edition = candidate.Edition,
            Part = candidate.Part,
            Home = candidate.Home,
        };
        return new FoundFile(item.Key, traits, candidate.Title, facts)
        {
            Contents = Sidecars.ContentsOf(item, facts, isStemAPoster: !HoldsEpisodes),
            Reading = reading,
            Words = candidate.Words,
        };
    }

    public virtual Task StoreAsync(
        NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found) =>
        StoreFilesAsync(database, replaced, found);

    public virtual Task FinishAsync(NpgsqlConnection database, int changedItems) =>
        new LibraryStore(database, rules, archive).FinishAsync(changedItems);

    protected static string StemOf(FolderEntry file) => ReleaseNames.Stem(file.Name);

    /// <returns>The found files, with their parents.</returns>
    protected async Task<List<FoundFile>> StoreFilesAsync(
        NpgsqlConnection database, IReadOnlyList<ItemKey> replaced, IReadOnlyList<object> found)
    {
        var files = await CollectAsync(database, [.. found.OfType<FoundFile>()]);
        await new LibraryStore(database, rules, archive).ReplaceAsync(replaced, files);
        await FolderPictures.ReplaceAsync(database, replaced, [.. found.OfType<PictureFile>()]);
        return files;
    }

    /// <param name="below">The names of the folders from the root down to this one.</param>
    protected abstract IEnumerable<Candidate<TReading>> Recognize(ScannedFolder folder, string[] below);

    /// <summary>Gives the files their parents.</summary>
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
                return (reading, await MediaHeaders.ReadAsync(item.RealPathOf(file), cancel));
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
}
