using Lada.Grains.Files;
using Lada.Grains.Programs;
using Microsoft.Win32.SafeHandles;

namespace Lada.Grains.Photos;

/// <summary>HEIC and AVIF, which Skia does not read, through libheif's program. The only class that knows its flags.</summary>
internal static class Heif
{
    public const string Advice = "HEIC and AVIF need libheif's decoder. Run `apt install libheif-examples`.";

    // It was renamed in version 1.18.
    private static readonly string[] Names = ["heif-dec", "heif-convert"];

    public static string? Program => Names.FirstOrDefault(name =>
        (Environment.GetEnvironmentVariable("PATH") ?? "").Split(':').Any(folder => File.Exists(Path.Join(folder, name))));

    public static bool Is(SafeFileHandle file) =>
        Disk.Read(file, stackalloc byte[8]) is [_, _, _, _, (byte)'f', (byte)'t', (byte)'y', (byte)'p'];

    /// <summary>The main picture as a JPEG, already upright, whatever its EXIF fields say.</summary>
    public static async Task<byte[]> DecodeAsync(SafeFileHandle file)
    {
        var work = Directory.CreateTempSubdirectory("lada-heif-");
        try
        {
            await ProgramRunner.RunAsync(
                Program ?? throw new ProgramUnavailableException(Advice),
                ["-q", "90", $"/proc/{Environment.ProcessId}/fd/{file.DangerousGetHandle()}", Path.Join(work.FullName, "picture.jpg")],
                TimeSpan.FromSeconds(25),
                CancellationToken.None);

            // Of a burst it writes each picture, with a number.
            var first = work.GetFiles().MinBy(picture => (picture.Name.Length, picture.Name));
            return await File.ReadAllBytesAsync(first?.FullName ?? throw new ProgramFailedException("It holds no picture."));
        }
        finally
        {
            work.Delete(recursive: true);
        }
    }
}
