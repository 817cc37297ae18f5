using System.Globalization;

namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>Finds the ffmpegs that are reading from an archive, by the files that they have open.</summary>
internal static class Encoders
{
    /// <returns>For each, its own process id and that of the Lada that has started it.</returns>
    public static List<(int Id, int Lada)> Reading(TestArchive archive)
    {
        var found = new List<(int, int)>();
        foreach (var folder in Directory.EnumerateDirectories("/proc").Where(folder => char.IsAsciiDigit(folder[^1])))
        {
            try
            {
                var command = File.ReadAllText($"{folder}/cmdline").Split('\0');
                if (command is ["ffmpeg", ..] && Directory.EnumerateFiles($"{folder}/fd").Any(IsInArchive))
                {
                    var input = command[Array.IndexOf(command, "-i") + 1];
                    found.Add((Number(Path.GetFileName(folder)), Number(input.Split('/')[2])));
                }
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
            {
                // The process has ended, or is another user's.
            }
        }

        return found;

        bool IsInArchive(string descriptor) =>
            new FileInfo(descriptor).LinkTarget?.StartsWith(archive.Root, StringComparison.Ordinal) == true;

        static int Number(string text) => int.Parse(text, CultureInfo.InvariantCulture);
    }
}
