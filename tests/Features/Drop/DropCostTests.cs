using System.Net;
using Lada.Grains.Features.Drop;
using Lada.Tests.Features.Podcasts;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Tests.Features.Drop;

[Collection(nameof(SharedLada))]
public class DropCostTests(SharedLada shared)
{
    [Fact]
    public async Task A_small_file_is_stored_served_and_deleted_without_listing_the_others()
    {
        const int Count = 50;
        var client = shared.Lada.Viewer;
        var folder = shared.Lada.Services.GetRequiredService<DropFolder>();
        var before = folder.Listings;
        var addresses = new HashSet<Uri>();
        for (var i = 0; i < Count; i++)
        {
            using var form = new MultipartFormDataContent { { new StringContent("tiny"), "file", "note.txt" } };
            using var stored = await client.PostAsync("/ramupload.php", form);
            addresses.Add(stored.Headers.Location!);
        }

        Assert.Equal(Count, addresses.Count);
        Assert.Equal(folder.Quota - (4 * Count), folder.Room);
        foreach (var address in addresses)
        {
            Assert.Equal("tiny", await client.GetStringAsync(address));
            Assert.Equal(HttpStatusCode.NoContent, (await client.DeleteAsync(address)).StatusCode);
        }

        Assert.Equal(folder.Quota, folder.Room);

        // The report to the other silos lists it every few seconds.
        Assert.InRange(folder.Listings - before, 0, Count - 1);
    }

    [Fact]
    public async Task The_limit_on_files_holds_for_a_folder_that_is_listed_once()
    {
        await using var temp = new TempFolder();
        var folder = new DropFolder(new DropOptions(temp["ram"], Quota: 1 << 20, IsOwn: false));
        for (var i = 0; i < DropFolder.MostFiles; i++)
        {
            Assert.NotNull(folder.TryPublish(await ReceiveAsync(folder, 1), $"{i}"));
        }

        var refusal = await Assert.ThrowsAsync<DropFullException>(() => ReceiveAsync(folder, 1));
        Assert.Contains("at most 1,000 files", refusal.Message);
        Assert.Equal(1, folder.Listings);
    }

    [Fact]
    public async Task Silos_that_share_a_folder_share_its_quota()
    {
        await using var temp = new TempFolder();
        var options = new DropOptions(temp["ram"], Quota: 100, IsOwn: false);
        var one = new DropFolder(options);
        var other = new DropFolder(options);
        one.TryPublish(await ReceiveAsync(one, 10), "a");

        // An earlier time of change stands for the moment that passes between two uploads.
        Directory.SetLastWriteTimeUtc(options.Folder, DateTime.UnixEpoch);
        Assert.Equal(90, one.Room);

        await using var unfinished = await ReceiveAsync(other, 20);
        Assert.Equal(70, one.Room);
        unfinished.Write(new byte[30]);
        await Assert.ThrowsAsync<DropFullException>(() => ReceiveAsync(one, 41));
        Assert.Equal(40, one.Room);
    }

    [Theory]
    [InlineData("link")]
    [InlineData("inner")]
    [InlineData("inner/file")]
    [InlineData("../outside")]
    [InlineData(".upload-1")]
    [InlineData("file\0")]
    [InlineData("")]
    public async Task Only_a_plain_visible_file_is_found(string name)
    {
        await using var temp = new TempFolder();
        var files = new TestArchive(temp.Path);
        Array.ForEach(["outside", "ram/file", "ram/inner/file", "ram/.upload-1"], path => files.Write(path, "text"));
        File.CreateSymbolicLink(temp["ram/link"], temp["outside"]);
        var folder = new DropFolder(new DropOptions(temp["ram"], Quota: 100, IsOwn: false));
        Assert.NotNull(folder.PathOf("file"));
        Assert.Null(folder.PathOf(name));
    }

    private static Task<FileStream> ReceiveAsync(DropFolder folder, int size) =>
        folder.ReceiveAsync(new MemoryStream(new byte[size]), CancellationToken.None);
}
