using Lada.Grains.Admin.Demo;
using Lada.Grains.Platform.Processes;

namespace Lada.Silo.Hosting;

internal static class DemoArchive
{
    /// <summary>Makes the parts that are not there yet. Each appears whole or not at all.</summary>
    public static async Task EnsureAsync(string archive, IEnumerable<IDemoPart> parts, TextWriter output, CancellationToken cancel)
    {
        foreach (var part in parts.Where(part => !Directory.Exists(Path.Join(archive, part.Root))))
        {
            await output.WriteLineAsync($"Making the demo's {part.Root} folder…");
            var (unfinished, target) = (Path.Join(archive, ".unfinished"), Path.Join(archive, part.Root));
            if (Directory.Exists(unfinished))
            {
                Directory.Delete(unfinished, recursive: true);
            }

            try
            {
                await part.WriteAsync(Directory.CreateDirectory(unfinished).FullName, cancel);
            }
            catch (Exception failure) when (failure is ProgramFailedException or ProgramUnavailableException)
            {
                throw new OperatorException($"The demo cannot be made: {failure.Message}.");
            }

            Directory.CreateDirectory(Path.GetDirectoryName(target)!);
            Directory.Move(unfinished, target);
        }
    }
}
