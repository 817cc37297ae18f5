using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Checksums;

/// <summary>Writes the lines that `sha256sum -c` reads.</summary>
internal static class Manifests
{
    /// <param name="root">The root in whose folder the manifest will be checked. A file on another disk gets its whole path.</param>
    public static byte[] LineOf(ManifestLine line, ArchiveLayout layout, string root)
    {
        var top = layout.FolderOf(root).TrimEnd('/');
        var file = layout.FolderOf(line.Path);
        var name = ArchivePath.IsWithin(file, top) ? file[(top.Length + 1)..] : file;

        // A backslash in front tells sha256sum that the name has escapes.
        var escaped = name
            .Replace("\\", "\\\\", StringComparison.Ordinal)
            .Replace("\n", "\\n", StringComparison.Ordinal)
            .Replace("\r", "\\r", StringComparison.Ordinal);
        var mark = escaped == name ? "" : "\\";
        return FileNames.ToStreamBytes($"{mark}{line.Sha256}  {escaped}\n");
    }
}
