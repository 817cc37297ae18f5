using Lada.Grains.Library.Roots;

namespace Lada.Tests.Library.Roots;

/// <summary>Gives each test an archive with the root "films", and a database with no silo.</summary>
public abstract class ArchiveWithDatabase : IAsyncLifetime
{
    private protected TempFolder Folder { get; } = new();

    private protected TestArchive Archive { get; private set; } = null!;

    private protected TestDatabase Database { get; private set; } = null!;

    private protected ArchiveFiles Files { get; private set; } = null!;

    private protected MountGuard Mounts { get; private set; } = null!;

    public async ValueTask InitializeAsync()
    {
        Archive = new TestArchive(Directory.CreateDirectory(Folder["archive"]).FullName);
        Database = await TestDatabase.CreateAsync();
        ArchiveRoot[] roots = [new("", Archive.Root), new("films", Archive["films"]), new("elsewhere", Folder["other disk"])];
        Files = new ArchiveFiles(new ArchiveLayout(roots, LinkTargets: [], Folder["data"]));
        Mounts = new MountGuard(Files, Database.Sql);
    }

    public async ValueTask DisposeAsync()
    {
        await Database.DisposeAsync();
        await Folder.DisposeAsync();
        GC.SuppressFinalize(this);
    }
}
