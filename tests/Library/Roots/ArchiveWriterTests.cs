using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;
using Lada.Tests.Jobs;

namespace Lada.Tests.Library.Roots;

[Fast]
public class ArchiveWriterTests : ArchiveWithDatabase
{
    private ArchiveWriter Writer => new(Files, Mounts);

    [Fact]
    public async Task A_new_root_is_made_with_the_folders_below_it()
    {
        Assert.Equal(Archive["films/a/b"], await Writer.OpenFolderAsync("films/a/b"));
        Assert.True(Directory.Exists(Archive["films/a/b"]));
    }

    [Fact]
    public async Task A_root_that_was_set_to_a_folder_of_its_own_is_never_made()
    {
        await Assert.ThrowsAsync<UnmountedException>(() => Writer.OpenFolderAsync("elsewhere/a"));
        Assert.False(Directory.Exists(Folder["other disk"]));
    }

    [Fact]
    public async Task Nothing_is_made_in_a_root_that_has_held_files_and_is_empty()
    {
        Directory.CreateDirectory(Archive["films"]);
        await Database.Sql.ExecuteAsync("INSERT INTO filled_folders VALUES ('films/old')");

        var refusal = await Assert.ThrowsAsync<UnmountedException>(() => Writer.OpenFolderAsync("films/new"));

        Assert.False(refusal.IsOneFolder);
        Assert.Empty(Directory.GetFileSystemEntries(Archive["films"]));
    }

    [Fact]
    public async Task An_emptied_folder_is_refused_while_its_neighbours_are_written_to()
    {
        Archive.Write("films/full/a.mkv", "");
        Directory.CreateDirectory(Archive["films/emptied"]);
        await Database.Sql.ExecuteAsync("INSERT INTO filled_folders VALUES ('films/emptied')");

        var refusal = await Assert.ThrowsAsync<UnmountedException>(() => Writer.OpenFolderAsync("films/emptied"));

        Assert.True(refusal.IsOneFolder);
        Assert.Equal(Archive["films/full"], await Writer.OpenFolderAsync("films/full"));
    }

    [Fact]
    public async Task Nothing_is_made_beyond_a_link_that_leads_out_of_the_archive()
    {
        Archive.Write("films/a.mkv", "");
        Directory.CreateSymbolicLink(Archive["films/out"], Directory.CreateDirectory(Folder["private"]).FullName);

        await Assert.ThrowsAsync<UnauthorizedAccessException>(() => Writer.OpenFolderAsync("films/out/new"));

        Assert.Empty(Directory.GetFileSystemEntries(Folder["private"]));
    }

    [Theory]
    [InlineData(false, "theirs")]
    [InlineData(true, "ours")]
    public void A_file_is_replaced_only_when_that_is_asked_for(bool replace, string expected)
    {
        Archive.Write("films/a.txt", "theirs");

        var isPublished = ArchiveWriter.Publish("ours"u8, Archive["films/a.txt"], replace);

        Assert.Equal((replace, expected), (isPublished, File.ReadAllText(Archive["films/a.txt"])));
        Assert.Equal(["a.txt"], Downloading.FilesIn(Archive["films"]));
    }

    [Fact]
    public void A_file_from_another_disk_arrives_whole_and_leaves_no_copy_beside_it()
    {
        Archive.Write("films/other.txt", "");
        var inMemory = $"/dev/shm/lada-test-{Guid.NewGuid():N}";
        File.WriteAllText(inMemory, "whole");
        try
        {
            Assert.SkipWhen(Disk.Stat(inMemory)?.Device == Disk.Stat(Archive.Root)?.Device, "/dev/shm is on the archive's disk.");
            Assert.True(ArchiveWriter.Publish(inMemory, Archive["films/a.txt"]));
        }
        finally
        {
            File.Delete(inMemory);
        }

        Assert.Equal("whole", File.ReadAllText(Archive["films/a.txt"]));
        Assert.Equal(["a.txt", "other.txt"], Downloading.FilesIn(Archive["films"]));
    }

    [Fact]
    public void A_folder_never_takes_the_place_of_one_with_files()
    {
        Archive.Write("films/new/a.txt", "ours");
        Archive.Write("films/taken/b.txt", "theirs");

        Assert.Throws<IOException>(() => ArchiveWriter.TryRename(Archive["films/new"], Archive["films/taken"]));

        Assert.Equal(["new/a.txt", "taken/b.txt"], Downloading.FilesIn(Archive["films"]));
    }
}
