using System.Net;
using System.Net.Sockets;
using System.Text;
using CsCheck;
using Lada.Grains.Features.Drop;

namespace Lada.Tests.Features.Drop;

public class DropTests
{
    [Fact, Fast]
    public void Any_name_becomes_one_plain_visible_name() => Properties.AwkwardText.Array[1, 9].HoldsFor(parts =>
    {
        var name = DropNames.Clean(string.Concat(parts));
        Assert.DoesNotMatch(@"^\.|^\z|[/\\\p{Cc}]", name);
        Assert.InRange(Encoding.UTF8.GetByteCount(DropNames.Choices(name).ElementAt(998)), 1, 255);
    });

    [Fact]
    public async Task Files_are_kept_whole_or_not_at_all_and_any_silo_has_them()
    {
        await using var lada = await new TestLada { Settings = { ["LADA_RAM_QUOTA"] = "3 MB" } }.StartAsync();
        var (content, folder) = (LoopbackSite.Noise(1_000_000), lada.Folder["ram"]);
        await File.WriteAllBytesAsync(lada.Folder["sent"], content);
        Assert.Equal($"{lada.Address}/data/ram/%C3%A9%20%231%25.html\n201", await CurlAsync("../../.é #1%.html"));
        Assert.Contains("%C3%A9%20%231%25%20%282%29.html", await CurlAsync("é #1%.html"));
        using var file = await lada.Viewer.GetAsync("/data/ram/%C3%A9%20%231%25.html");
        Assert.Equal(content, await file.Content.ReadAsByteArrayAsync());
        Assert.Equal(("attachment", "é #1%.html"),
            (file.Content.Headers.ContentDisposition!.DispositionType, file.Content.Headers.ContentDisposition.FileNameStar));

        Assert.Matches("(?s)1 MB are free.*413", await CurlAsync("a", "-F", $"file=@{lada.Folder["sent"]}"));
        Assert.EndsWith("413", await CurlAsync("a", "-F", $"file=@{lada.Folder["sent"]}", "-H", "Transfer-Encoding: chunked"));
        Assert.EndsWith("400", await CurlAsync("a", "-H", "Origin: http://elsewhere.example"));
        Assert.Equal(HttpStatusCode.NotFound, await lada.Viewer.StatusAsync("/data/ram/..%2Fsent"));
        using (var cut = new TcpClient("127.0.0.1", new Uri(lada.Address).Port))
        {
            await cut.GetStream().WriteAsync(Encoding.ASCII.GetBytes(
                "POST /ramupload.php HTTP/1.1\r\nHost: x\r\nContent-Length: 900000\r\nContent-Type: multipart/form-data; boundary=b\r\n\r\n"
                + $"--b\r\nContent-Disposition: form-data; name=file; filename=cut\r\n\r\n{new string('x', 200_000)}"));
            await Wait.UntilAsync(() => Directory.GetFiles(folder).Length == 3, "it has begun");
            Assert.Equal(2, await lada.Viewer.TotalAsync("/api/ram"));
        }

        await Wait.UntilAsync(() => Directory.GetFiles(folder).Length == 2, "nothing is left of it");

        await using var second = await new TestLada { Settings = { ["LADA_DATABASE"] = lada.Database } }.StartAsync();
        await Wait.UntilAsync(async () => await second.Viewer.TotalAsync("/api/ram") == 2, "the other silo knows them");
        Assert.Equal(content, await second.Viewer.GetByteArrayAsync("/data/ram/%C3%A9%20%231%25.html"));
        Assert.Equal(HttpStatusCode.Redirect, (await second.Viewer.SubmitAsync("/ram.php", "/data/ram/%C3%A9%20%231%25.html")).StatusCode);
        Assert.Equal(HttpStatusCode.NoContent, (await second.Viewer.DeleteAsync("/data/ram/%C3%A9%20%231%25%20(2).html")).StatusCode);
        Assert.Empty(Directory.GetFiles(folder));

        Task<string> CurlAsync(string name, params string[] more) => Shell.RunAsync(
        [
            "curl", "--silent", "--noproxy", "*", "--write-out", "%{http_code}", "-F", $"file=@{lada.Folder["sent"]};filename=\"{name}\"",
            .. more, $"{lada.Address}/ramupload.php",
        ]);
    }
}
