using System.Text;
using CliWrap;
using Lada.Grains.Features.Git;

namespace Lada.Grains.Admin.Demo;

/// <summary>Two invented repositories, if git is installed.</summary>
internal sealed class GitDemo : IDemoPart
{
    private const string Readme =
        """
        # Tide tables

        Predicts high and low water for a harbour from its harmonic constants.

        ![The harbour at dusk](docs/harbour.jpg)

        ## Use

        ```python
        from tides import height

        print(height(hours=6.5))  # metres above the chart's zero
        ```

        | Wave | Period | Cause |
        |---|---|---|
        | M2 | 12.42 h | The Moon |
        | S2 | 12.00 h | The Sun |

        The sum is in [tides.py](src/tides.py#L8).

        """;

    private const string Program =
        """"
        """The height of the sea, as a sum of waves."""
        from math import cos, tau

        MEAN = 2.4
        WAVES = {"M2": (1.6, 12.42)}


        def height(hours: float) -> float:
            # Each wave has its own height and period.
            return MEAN + sum(size * cos(tau * hours / period) for size, period in WAVES.values())

        """";

    public string Root => Repositories.Root;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        if ((await GitProgram.StatusAsync()).Version is null)
        {
            return;
        }

        var picture = Path.Join(folder, "harbour.jpg");
        DemoMedia.WritePicture(picture, Scene.Sea, 7, new SkiaSharp.SKSizeI(640, 360));
        await WriteAsync(
            Path.Join(folder, "harbour/tide-tables"),
            "Predicts high and low water",
            ("Sum the Moon's wave", "src/tides.py", Bytes(Program)),
            ("Add a picture of the harbour", "docs/harbour.jpg", await File.ReadAllBytesAsync(picture, cancel)),
            ("Explain the waves", "README.md", Bytes(Readme)),
            ("Add the Sun's wave", "src/tides.py", Bytes(Program.Replace("12.42)}", "12.42), \"S2\": (0.5, 12.0)}"))));
        await WriteAsync(
            Path.Join(folder, "aur/tide-tables"),
            "The package of the tide tables",
            ("Package version 1.0", "PKGBUILD", Bytes("pkgname=tide-tables\npkgver=1.0\npkgrel=1\narch=(any)\ndepends=(python)\n")));
        File.Delete(picture);
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);

    private static async Task WriteAsync(string folder, string about, params (string Subject, string Path, byte[] Content)[] commits)
    {
        var git = new GitProgram(Directory.CreateDirectory(folder).FullName);
        await git.AskAsync(["init", "--bare", "--template=", "--initial-branch=main"]);
        await File.WriteAllTextAsync(Path.Join(folder, "description"), about);
        var history = commits.SelectMany((commit, i) => (byte[])
        [
            .. Bytes($"commit refs/heads/main\ncommitter Lada's demo <> {1_717_000_000 + (i * 200_000)} +0000\n"),
            .. Bytes($"data {commit.Subject.Length}\n{commit.Subject}\nM 644 inline {commit.Path}\ndata {commit.Content.Length}\n"),
            .. commit.Content,
        ]);
        byte[] stream = [.. history, .. "reset refs/tags/v1.0\nfrom refs/heads/main\n"u8];
        await git.RunAsync(["fast-import", "--quiet"], PipeSource.FromBytes(stream), PipeTarget.Null, CancellationToken.None);
    }
}
