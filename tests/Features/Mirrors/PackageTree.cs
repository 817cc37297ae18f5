using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;

namespace Lada.Tests.Features.Mirrors;

/// <summary>An upstream in Arch's layout, with packages that pacman installs.</summary>
internal sealed class PackageTree(string root, bool hasPool = true)
{
    private readonly Dictionary<string, (string File, string Version, byte[] Content)> packages = [];
    private DateTime clock = new(2024, 1, 1, 0, 0, 0, DateTimeKind.Utc);

    public string Root => root;

    public string Folder => hasPool ? "core/os/x86_64" : "x86_64";

    public string this[string path] => Path.Join(root, path);

    public static byte[] Tar(params (string Name, byte[] Content)[] files)
    {
        using var packed = new MemoryStream();
        using (var tar = new TarWriter(new GZipStream(packed, CompressionLevel.Fastest)))
        {
            Array.ForEach(files, file => tar.WriteEntry(
                new UstarTarEntry(TarEntryType.RegularFile, file.Name) { DataStream = new MemoryStream(file.Content) }));
        }

        return packed.ToArray();
    }

    /// <summary>Installs into a new root with the real pacman.</summary>
    /// <returns>The version that it got.</returns>
    public static async Task<string> InstallAsync(string server, string name, string repository = "core")
    {
        await using var scratch = new TempFolder();
        Directory.CreateDirectory(scratch["db"]);
        await File.WriteAllTextAsync(
            scratch["pacman.conf"], $"[options]\nArchitecture = x86_64\nSigLevel = Never\n[{repository}]\n{server}\n");
        await Shell.RunAsync(
        [
            .. Environment.IsPrivilegedProcess ? [] : new[] { "unshare", "--map-root-user" }, "env", "no_proxy=127.0.0.1",
            "pacman", "--config", scratch["pacman.conf"], "--root", scratch.Path, "--dbpath", scratch["db"], "--cachedir", scratch.Path,
            "--logfile", scratch["log"], "--hookdir", scratch["db"], "--noconfirm", "-Sy", name,
        ]);
        return await File.ReadAllTextAsync(scratch[$"{name}.version"]);
    }

    /// <summary>In place of its last version.</summary>
    /// <returns>Its path beside the database.</returns>
    public string Add(string name, string version, int size = 100)
    {
        Remove(name);
        var (file, info) = ($"{name}-{version}-any.pkg.tar.gz", $"pkgname = {name}\npkgver = {version}\narch = any\nsize = {size}\n");
        var content = Tar((".PKGINFO", Bytes(info)), ($"{name}.version", Bytes(version)), ($"{name}.bin", LoopbackSite.Noise(size)));
        packages[name] = (file, version, content);
        Write(hasPool ? $"pool/packages/{file}" : $"{Folder}/{file}", content);
        if (hasPool)
        {
            File.CreateSymbolicLink(Path.Join(Directory.CreateDirectory(this[Folder]).FullName, file), $"../../../pool/packages/{file}");
        }

        return $"{Folder}/{file}";
    }

    public void Remove(string name)
    {
        if (packages.Remove(name, out var old))
        {
            File.Delete(this[$"{Folder}/{old.File}"]);
            File.Delete(this[hasPool ? $"pool/packages/{old.File}" : "none"]);
        }
    }

    /// <summary>Writes the database and the stamp.</summary>
    public void Release()
    {
        Write($"{Folder}/core.db.tar.gz", Tar(
        [
            .. packages.Select(one => ($"{one.Key}-{one.Value.Version}/desc", Bytes(
                $"%FILENAME%\n{one.Value.File}\n\n%NAME%\n{one.Key}\n\n%VERSION%\n{one.Value.Version}\n\n%ARCH%\nany\n\n"
                + $"%CSIZE%\n{one.Value.Content.Length}\n\n"
                + $"%SHA256SUM%\n{Convert.ToHexStringLower(SHA256.HashData(one.Value.Content))}\n\n"))),
        ]));
        File.Delete(this[$"{Folder}/core.db"]);
        File.CreateSymbolicLink(this[$"{Folder}/core.db"], "core.db.tar.gz");
        Write("lastupdate", Bytes($"{new DateTimeOffset(clock).ToUnixTimeSeconds()}\n"));
    }

    public void Write(string path, byte[] content)
    {
        new TestArchive(root).Write(path, content);
        File.SetLastWriteTimeUtc(this[path], clock = clock.AddMinutes(1));
    }

    private static byte[] Bytes(string text) => Encoding.UTF8.GetBytes(text);
}
