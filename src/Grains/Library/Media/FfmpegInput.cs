using System.Globalization;
using Lada.Grains.Platform.FileSystem;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Media;

/// <summary>
/// Files that are open for ffmpeg. It gets their descriptors, so that no name is taken for an option, a pattern or a protocol.
/// </summary>
internal sealed class FfmpegInput : IDisposable
{
    /// <summary>ffmpeg goes by content, and would follow a playlist that is named like a video to other files and hosts.</summary>
    public static readonly string[] MediaOnly =
    [
        "-protocol_whitelist", "file",
        "-format_whitelist",
        "matroska,webm,mov,mp4,avi,flv,mpeg,mpegts,ogg,asf,wtv,rm,aac,aiff,flac,mp3,wav,wv,"
        + "ac3,amr,ape,au,caf,dsf,dts,eac3,iff,mpc,mpc8,tak,tta,w64",
    ];

    private readonly Dictionary<string, SafeFileHandle> files = [];
    private readonly List<NamelessFile> scripts = [];

    /// <summary>A number as ffmpeg reads it.</summary>
    public static string Number(double value) => value.ToString("0.######", CultureInfo.InvariantCulture);

    /// <returns>The name under which ffmpeg finds the file.</returns>
    public string Open(string realPath)
    {
        if (!files.TryGetValue(realPath, out var file))
        {
            file = Disk.OpenRead(realPath);
            files[realPath] = file;
        }

        return NameOf(file);
    }

    /// <returns>The name under which ffmpeg finds the text.</returns>
    public string Hold(string text)
    {
        var script = new NamelessFile(text);
        scripts.Add(script);
        return script.Path;
    }

    /// <summary>One of ffmpeg's messages, without the names that mean nothing to a person.</summary>
    public string WithoutNames(string message)
    {
        foreach (var name in files.Values.Select(NameOf).Concat(scripts.Select(script => script.Path)))
        {
            message = message.Replace(name + ": ", "", StringComparison.Ordinal);
        }

        return message;
    }

    public void Dispose()
    {
        foreach (var file in files.Values)
        {
            file.Dispose();
        }

        scripts.ForEach(script => script.Dispose());
    }

    private static string NameOf(SafeFileHandle file) => $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}";
}
