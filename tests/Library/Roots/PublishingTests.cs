using System.Text.Json.Nodes;
using Lada.Grains.Features.Youtube.Fetching;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Tests.Library.Roots;

[Fast]
public sealed class PublishingTests : IAsyncDisposable
{
    private readonly TempFolder folder = new();

    [Fact]
    public void Of_files_that_race_for_one_name_exactly_one_gets_it()
    {
        const int Writers = 8;
        using var start = new Barrier(Writers);
        var hasWon = new bool[Writers];
        var threads = Enumerable.Range(0, Writers).Select(number => new Thread(() =>
        {
            File.WriteAllText(folder[$"{number}.part"], $"{number}");
            start.SignalAndWait();
            hasWon[number] = ArchiveWriter.Publish(folder[$"{number}.part"], folder["film.mkv"]);
        })).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        Assert.Single(hasWon, won => won);
        Assert.Equal($"{Array.IndexOf(hasWon, true)}", File.ReadAllText(folder["film.mkv"]));
        Assert.Equal(Writers - 1, Directory.GetFiles(folder.Path, "*.part").Length);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rename_leaves_both_files_alone_if_the_name_is_taken(bool isFallback)
    {
        Func<string, string, RenameResult> rename = isFallback ? Renaming.ByHardLink : Renaming.WithoutReplacing;
        File.WriteAllText(folder["new"], "fetched");
        File.WriteAllText(folder["taken"], "the only copy");

        Assert.Equal(RenameResult.NameTaken, rename(folder["new"], folder["taken"]));
        Assert.Equal("the only copy", File.ReadAllText(folder["taken"]));

        Assert.Equal(RenameResult.Done, rename(folder["new"], folder["free"]));
        Assert.Equal("fetched", File.ReadAllText(folder["free"]));
        Assert.False(File.Exists(folder["new"]));
    }

    [Fact]
    public void A_channel_picture_that_lada_has_fetched_is_replaced_by_the_next()
    {
        Assert.True(SaveAvatar("first", ".png"));
        Assert.True(SaveAvatar("second", ".png"));
        Assert.True(SaveAvatar("third", ".jpg"));
        Assert.Equal([folder["UC.avatar.jpg"]], Directory.GetFiles(folder.Path, "*.avatar.*"));
        Assert.Equal("third", File.ReadAllText(folder["UC.avatar.jpg"]));
    }

    [Theory]
    [InlineData("UC.avatar.png")]
    [InlineData("UC.avatar.webp")]
    public void A_channel_picture_of_the_users_is_neither_replaced_nor_deleted(string name)
    {
        SaveAvatar("first", ".png");
        File.Delete(folder["UC.avatar.png"]);
        File.WriteAllText(folder[name], "my own drawing");

        Assert.False(SaveAvatar("second", ".png"));
        Assert.Equal([folder[name]], Directory.GetFiles(folder.Path, "*.avatar.*"));
        Assert.Equal("my own drawing", File.ReadAllText(folder[name]));
    }

    [Fact]
    public void A_channel_picture_from_an_earlier_release_is_known_by_being_the_same_as_the_sites()
    {
        File.WriteAllText(folder["UC.avatar.png"], "first");
        Assert.True(SaveAvatar("first", ".png"));
        Assert.True(SaveAvatar("second", ".png"));
        Assert.Equal("second", File.ReadAllText(folder["UC.avatar.png"]));
    }

    public ValueTask DisposeAsync() => folder.DisposeAsync();

    private bool SaveAvatar(string content, string extension)
    {
        var pictures = new ChannelPictures(folder["UC"], new JsonObject { ["id"] = "UC" });
        pictures.WriteInfo();
        return pictures.TrySave("avatar", System.Text.Encoding.UTF8.GetBytes(content), extension);
    }
}
