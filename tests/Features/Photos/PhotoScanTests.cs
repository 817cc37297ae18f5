using System.Globalization;
using Lada.Grains.Features.Photos;
using Lada.Tests.Features.Music;
using Lada.Tests.Library.Items;

namespace Lada.Tests.Features.Photos;

[Fast]
public sealed class PhotoScanTests : IAsyncLifetime
{
    private ScannedLibrary library = null!;

    public async ValueTask InitializeAsync() => library = await ScannedLibrary.CreateAsync();

    public ValueTask DisposeAsync() => library.DisposeAsync();

    [Fact]
    public async Task A_picture_its_raw_file_and_its_short_video_are_one_item()
    {
        library.Archive.Write("photos/a.JPG", CameraFiles.Jpeg());
        library.Archive.Write("photos/a.nef", CameraFiles.Raw(orientation: 1));
        await library.Archive.AddMediaAsync("photos/a.mp4");
        await library.ScanAsync();

        var photo = Assert.Single(await PhotosAsync());
        Assert.Equal(("a.JPG", "a.mp4", "a.nef"), (photo.Name, photo.Motion, photo.Raw));
        Assert.Equal([photo.Id, photo.Id, photo.Id], (await library.ListAsync()).Select(file => file.Item));
    }

    [Fact]
    public async Task A_long_video_and_a_raw_file_of_another_day_stay_apart()
    {
        library.Archive.Write("photos/a.jpg", CameraFiles.Jpeg(taken: "2023:01:02 03:04:05"));
        library.Archive.Write("photos/a.nef", CameraFiles.Raw(orientation: 1));
        await library.Archive.AddMediaAsync("photos/a.mp4", seconds: 8);
        await library.ScanAsync();

        Assert.Equal(3, (await PhotosAsync()).Count);
        Assert.Distinct((await library.ListAsync()).Select(file => file.Item));
    }

    [Fact]
    public async Task Two_items_that_become_one_keep_their_marks_and_their_addresses()
    {
        library.Archive.Write("photos/a.jpg", CameraFiles.Jpeg());
        await library.Archive.AddMediaAsync("photos/b.mp4");
        await library.ScanAsync();
        await library.MarkAsync("photos/a.jpg", "ann");
        await library.MarkAsync("photos/b.mp4", "bob");
        var before = await library.ListAsync();

        library.Archive.Move("photos/b.mp4", "photos/a.mp4");
        await library.ScanAsync();
        var picture = await library.FindAsync("photos/a.jpg");
        Assert.Equal(before[0].Item, picture.Item);
        Assert.Equal(["ann", "bob"], picture.Tags);
        Assert.Equal(
            "a.jpg", (await library.Database.Sql.FirstAsync<Photo>(Photo.SelectById, new { id = before[1].Id }))!.Name);
        Assert.Empty(await library.MissingAsync());
    }

    [Fact]
    public async Task A_video_is_shown_again_once_its_picture_is_gone()
    {
        library.Archive.Write("photos/a.jpg", CameraFiles.Jpeg());
        await library.Archive.AddMediaAsync("photos/a.mp4");
        await library.ScanAsync();
        library.Delete("photos/a.jpg");
        await library.ScanAsync();

        Assert.Equal(["a.mp4"], (await PhotosAsync()).Select(photo => photo.Name));
    }

    [Fact]
    public async Task A_video_in_utc_takes_the_zone_of_the_photo_beside_it()
    {
        await library.Archive.AddMediaAsync("photos/PXL_20200101_181000000.mp4");
        await library.ScanAsync();
        library.Archive.Write("photos/a.jpg", CameraFiles.Jpeg("2020:01:02 03:04:05", "+09:00"));
        library.Archive.Write("photos/b.jpg", CameraFiles.Jpeg("2020:01:01 23:00:00", "-03:30"));
        await library.ScanAsync();

        var video = (await PhotosAsync()).Single(photo => photo.IsVideo);
        Assert.Equal((new DateTime(2020, 1, 2, 3, 10, 0), "+09:00"), (video.Taken, video.UtcOffset));
    }

    [Fact]
    public async Task The_sample_libraries_come_out_as_expected()
    {
        Assert.SkipUnless(
            TimeZoneInfo.Local.BaseUtcOffset.Duration() < TimeSpan.FromHours(12), "They expect a server near UTC.");
        var cases = await SampleLibraries.ScanAsync(library, "photo-", Photo.Root);
        var photos = await PhotosAsync();
        Assert.All(cases, row =>
        {
            var own = photos.FindAll(photo => photo.Path.Contains($"/{row["case"]}/"));
            var format = row["looks_at"] == "photo_times 10" ? "yyyy-MM-dd" : "yyyy-MM-dd HH:mm";
            string[] found = row["looks_at"] == "photo_count"
                ? [$"{own.Count} item(s)"]
                : [.. own.Select(photo => photo.Taken.ToString(format, CultureInfo.InvariantCulture))];
            Assert.Equal(row["expected"].Split("; ").Order(), found.Order());
        });
    }

    private Task<List<Photo>> PhotosAsync() =>
        library.Database.Sql.ListAsync<Photo>("SELECT * FROM photos ORDER BY name");
}
