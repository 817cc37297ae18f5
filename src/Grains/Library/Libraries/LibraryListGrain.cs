using Lada.Grains.Library.Roots;
using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Library.Libraries;

/// <summary>What an admin chooses for a library. Null keeps what it has, or gives a new one the default.</summary>
[GenerateSerializer, Immutable, Alias("library-choices")]
internal sealed record LibraryChoices(string? Name, string? Folder, string[]? Exclude = null, bool? MayDelete = null);

/// <summary>Either the library as it is now, or why nothing was changed.</summary>
[GenerateSerializer, Immutable, Alias("library-outcome")]
internal sealed record LibraryOutcome(MediaLibrary? Library, LibraryRefusal? Refusal = null);

/// <summary>Each change holds on every silo before it is answered, and starts a scan where one is needed.</summary>
[Alias("library-list")]
internal interface ILibraryListGrain : IGrainWithStringKey
{
    const int Most = 200;

    [Alias("add")]
    Task<LibraryOutcome> AddAsync(string kind, LibraryChoices choices);

    /// <returns>Null if there is no such library.</returns>
    [Alias("change")]
    Task<LibraryOutcome?> ChangeAsync(string id, LibraryChoices choices);

    /// <summary>Its files stay on the disk, and its items keep their marks in case it is added again.</summary>
    /// <returns>Null if there is no such library.</returns>
    [Alias("remove")]
    Task<LibraryOutcome?> RemoveAsync(string id);

    [Alias("limit-visitors"), Repeatable]
    Task LimitVisitorsAsync(AccessLimits limits);
}

/// <summary>There is one, so that two admins never give one id or one folder to two libraries.</summary>
[GrainType("library-list")]
internal sealed class LibraryListGrain(
    LibraryTable table, LibraryChecks checks, LibraryWatch watch, SiloLibraries silos, ArchiveFiles archive)
    : Grain, ILibraryListGrain
{
    public async Task<LibraryOutcome> AddAsync(string kind, LibraryChoices choices)
    {
        await watch.RefreshAsync(looksAtDisks: true);
        if (archive.Layout.Libraries.Count >= ILibraryListGrain.Most)
        {
            return Conflict("path", $"Lada takes at most {ILibraryListGrain.Most} libraries.");
        }

        var folder = choices.Folder ?? "";
        if (await checks.CheckFolderAsync(folder, libraryId: null) is { } refusal)
        {
            return new LibraryOutcome(null, refusal);
        }

        var library = Chosen(MediaLibrary.Further(id: "", kind, folder, LibraryOrigin.Admin), choices);
        var id = await ChooseIdAsync(library);
        library = Chosen(MediaLibrary.Further(id, kind, folder, LibraryOrigin.Admin), choices);
        await table.SaveAsync(library);
        await AnnounceAndScanAsync();
        return new LibraryOutcome(library);
    }

    public async Task<LibraryOutcome?> ChangeAsync(string id, LibraryChoices choices)
    {
        if (await FindAsync(id) is not { } before)
        {
            return null;
        }

        var after = Chosen(before, choices);
        var hasMoved = after.Folder != before.Folder;
        if (hasMoved && before.Origin != LibraryOrigin.Admin)
        {
            return Conflict("path", $"The folder of “{before.Name}” comes from {before.Setting()}. Change it there.");
        }

        if (hasMoved && await checks.CheckFolderAsync(after.Folder, id) is { } refusal)
        {
            return new LibraryOutcome(null, refusal);
        }

        await table.SaveAsync(after);
        var needsScan = hasMoved || !after.Exclude.SequenceEqual(before.Exclude);
        await (needsScan ? AnnounceAndScanAsync() : silos.AnnounceChangeAsync());
        return new LibraryOutcome(after);
    }

    public async Task<LibraryOutcome?> RemoveAsync(string id)
    {
        if (await FindAsync(id) is not { } library)
        {
            return null;
        }

        if (library.Origin == LibraryOrigin.Default)
        {
            return Conflict("id", $"“{library.Name}” is part of every archive. To leave its files out, exclude *.");
        }

        if (library.Origin == LibraryOrigin.Setting)
        {
            return Conflict("id", $"“{library.Name}” comes from {library.Setting()}. Take its folder out there.");
        }

        await table.RemoveAsync(id);
        await AnnounceAndScanAsync();
        return new LibraryOutcome(library);
    }

    public async Task LimitVisitorsAsync(AccessLimits limits)
    {
        await table.SaveVisitorLimitsAsync(limits);
        await silos.AnnounceChangeAsync();
    }

    private static LibraryOutcome Conflict(string field, string reason) =>
        new(null, new LibraryRefusal(field, reason, IsConflict: true));

    private static MediaLibrary Chosen(MediaLibrary library, LibraryChoices choices) => library with
    {
        Name = choices.Name ?? library.Name,
        Folder = choices.Folder ?? library.Folder,
        Exclude = choices.Exclude ?? library.Exclude,
        MayDelete = choices.MayDelete ?? library.MayDelete,
    };

    private async Task<MediaLibrary?> FindAsync(string id)
    {
        await watch.RefreshAsync(looksAtDisks: true);
        return archive.Layout.Libraries.FirstOrDefault(library => library.Id == id);
    }

    // Accounts name libraries by their ids, so an id that has been used goes to no other folder.
    private async Task<string> ChooseIdAsync(MediaLibrary library)
    {
        var (rows, _) = await table.ReadAsync();
        if (rows.Find(row => row.IsRemoved && row.Kind == library.Kind && row.Folder == library.Folder) is { } former)
        {
            return former.Id;
        }

        var taken = rows.Select(row => row.Id).Concat(archive.Layout.Libraries.Select(other => other.Id)).ToHashSet();
        var stem = Ids.Slug(library.Name) ?? library.Kind;
        var id = stem;
        for (var number = 2; taken.Contains(id); number++)
        {
            id = $"{stem}-{number}";
        }

        return id;
    }

    private async Task AnnounceAndScanAsync()
    {
        await silos.AnnounceChangeAsync();
        await GrainFactory.Get<IScanGrain>().RequestAsync();
    }
}
