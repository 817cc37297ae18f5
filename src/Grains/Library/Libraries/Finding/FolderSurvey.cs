using System.Diagnostics;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.FileSystem;

namespace Lada.Grains.Library.Libraries.Finding;

/// <param name="IsComplete">False if the folder was too large to be counted in time, so that it holds more.</param>
internal sealed record Survey(List<LibraryProposal> Proposals, bool IsComplete);

/// <summary>Looks into a folder that an admin has named, while a page waits. It reads only names, and follows no links.</summary>
internal sealed class FolderSurvey(ArchiveFiles archive)
{
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(8);

    /// <summary>What lies in a library already is left out.</summary>
    /// <exception cref="DiskNotAnsweringException">Its disk has hung.</exception>
    public Task<Survey> RunAsync(string folder) => archive.Disks.Holding(folder).RunAsync(() => Run(folder));

    private static List<FolderEntry> ListOrNothing(string folder)
    {
        try
        {
            return Disk.List(folder).FindAll(entry => !NameRules.IsIgnored(entry.Name));
        }
        catch (IOException)
        {
            // A scan names it, should it become part of a library.
            return [];
        }
    }

    private Survey Run(string folder)
    {
        var layout = archive.Layout;
        var real = Disk.RealPath(folder) ?? folder;
        HashSet<string> taken = [.. layout.Libraries.Select(layout.RealFolderOf), layout.DataFolder];
        var census = new FolderCensus(folder);
        var started = Stopwatch.GetTimestamp();

        // Each folder at the top has its own turn, so that a huge one does not keep the others from being seen.
        var turns = new Queue<Stack<string[]>>([new Stack<string[]>([[]])]);
        while (Stopwatch.GetElapsedTime(started) < Patience && turns.TryDequeue(out var waiting))
        {
            var below = waiting.Pop();
            var path = Path.Join([real, .. below]);
            var entries = ListOrNothing(path);
            census.Add(below, entries.FindAll(entry => entry.Kind is EntryKind.File or EntryKind.Link));
            var inner = entries.Where(entry => entry.Kind == EntryKind.Folder && !taken.Contains(Path.Join(path, entry.Name)));
            foreach (var entry in inner)
            {
                if (below is [])
                {
                    turns.Enqueue(new Stack<string[]>([[entry.Name]]));
                }
                else
                {
                    waiting.Push([.. below, entry.Name]);
                }
            }

            if (waiting.Count > 0)
            {
                turns.Enqueue(waiting);
            }
        }

        return new Survey(LibraryProposals.For(census), IsComplete: turns.Count == 0);
    }
}
