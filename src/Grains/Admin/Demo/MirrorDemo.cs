using System.IO.Compression;
using Lada.Grains.Features.Mirrors;

namespace Lada.Grains.Admin.Demo;

/// <summary>Arch's layout, with empty repositories.</summary>
internal sealed class MirrorDemo : IDemoPart
{
    public string Root => Preset.All[0].Folder;

    public async Task WriteAsync(string folder, CancellationToken cancel)
    {
        foreach (var name in new[] { "core", "extra", "multilib" })
        {
            var place = Directory.CreateDirectory(Path.Join(folder, name, "os/x86_64")).FullName;
            await using var packed = new GZipStream(File.Create(Path.Join(place, $"{name}.db.tar.gz")), CompressionLevel.Fastest);

            // Two blocks of zeros are a tar with nothing in it.
            await packed.WriteAsync(new byte[1024], cancel);
            File.CreateSymbolicLink(Path.Join(place, $"{name}.db"), $"{name}.db.tar.gz");
        }
    }
}
