using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Library.Artwork;

/// <summary>HEIC and AVIF, which Skia does not read, through libheif's program. The only class that knows its flags.</summary>
internal static class Heif
{
    public const string Advice = "HEIC and AVIF need libheif's decoder. Run `apt install libheif-examples`.";

    private const int LongestHeader = 1 << 18;

    // A grey square of 64 pixels as HEIC, made with heif-enc.
    private const string Sample =
        """
        AAAAHGZ0eXBoZWljAAAAAG1pZjFoZWljbWlhZgAAAUJtZXRhAAAAAAAAACFoZGxyAAAAAAAAAABwaWN0AAAAAAAAAAAAAAAAAAAAAA5waXRt
        AAAAAAABAAAAImlsb2MAAAAAREAAAQABAAAAAAFmAAEAAAAAAAAADgAAACNpaW5mAAAAAAABAAAAFWluZmUCAAAAAAEAAGh2YzEAAAAAwmlw
        cnAAAACkaXBjbwAAAHhodmNDAQNwAAAAAAAAAAAAHvAA/P34+AAADwMgAAEAGEABDAH//wNwAAADAJAAAAMAAAMAHroCQCEAAQArQgEBA3AA
        AAMAkAAAAwAAAwAeoCCBBZbqSSmubgQEDAgAAAMACAAAAwAIQCIAAQAHRAHBcrAiQAAAABRpc3BlAAAAAAAAAEAAAABAAAAAEHBpeGkAAAAA
        AwgICAAAABZpcG1hAAAAAAAAAAEAAQOBAoMAAAAWbWRhdAAAAAooAa8ZgPcwWpD8
        """;

    // It was renamed in version 1.18.
    private static readonly string[] Names = ["heif-dec", "heif-convert"];

    public static string? Program => Names.FirstOrDefault(name =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Any(folder => File.Exists(Path.Join(folder, name))));

    public static bool Is(SafeFileHandle file) =>
        Disk.Read(file, stackalloc byte[8]) is [_, _, _, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p'];

    /// <summary>
    /// The main picture as a JPEG, or as a PNG if it has transparency. It is upright, whatever its EXIF fields say.
    /// </summary>
    public static async Task<Stream> DecodeAsync(SafeFileHandle file, CancellationToken cancel)
    {
        var input = $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}";
        var work = Directory.CreateTempSubdirectory("lada-heif-");
        try
        {
            await ProgramRunner.RunAsync(
                Program ?? throw new ProgramUnavailableException(Advice),
                ["-q", "90", input, Path.Join(work.FullName, HasTransparency(file) ? "picture.png" : "picture.jpg")],
                TimeSpan.FromSeconds(25),
                cancel);

            // Of a burst it writes each picture, with a number. The open file outlasts its folder.
            var first = work.GetFiles().MinBy(picture => (picture.Name.Length, picture.Name));
            return first?.OpenRead() ?? throw new ProgramFailedException("It holds no picture.");
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }

    /// <summary>
    /// Decodes a sample, because libheif's program can be installed without the plug-in that reads HEIC.
    /// </summary>
    /// <returns>Null if that works; otherwise what to install.</returns>
    public static async Task<string?> FindLackAsync(CancellationToken cancel)
    {
        if (Program is not { } program)
        {
            return Advice;
        }

        using var sample = new NamelessFile(Convert.FromBase64String(Sample));
        using var file = Disk.OpenRead(sample.Path);
        try
        {
            using var picture = await DecodeAsync(file, cancel);
            return picture.Length > 0 ? null : throw new ProgramFailedException("it writes an empty picture");
        }
        catch (Exception failure) when (failure is ProgramFailedException or IOException)
        {
            var cause = failure.Message.TrimEnd('.');
            return $"{program} cannot decode HEIC: {cause}. Run `apt install libheif-plugin-libde265`.";
        }
    }

    // The names that HEIC and AVIF give to a picture that is another's alpha channel.
    // PNG is too slow to write for every photo.
    private static bool HasTransparency(SafeFileHandle file)
    {
        var header = Disk.Read(file, new byte[LongestHeader]);
        return header.IndexOf("urn:mpeg:hevc:2015:auxid:1"u8) >= 0
            || header.IndexOf("urn:mpeg:mpegB:cicp:systems:auxiliary:alpha"u8) >= 0;
    }
}
