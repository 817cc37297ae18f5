using Lada.Grains.Library.Scanning;
using Lada.Grains.Platform.FileSystem;
using Lada.Grains.Platform.Processes;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>Keeps a kiwix-serve running on the sound ones of some files. It takes one call at a time.</summary>
internal sealed class OwnKiwix(WikiOptions options, KiwixClient client, ILogger log)
{
    // Pages that the old process is still sending get this long.
    private static readonly TimeSpan Handover = TimeSpan.FromSeconds(3);

    private readonly HashSet<ZimFile> refused = [];
    private Task retiring = Task.CompletedTask;
    private KiwixProcess? process;
    private List<ZimFile> served = [];
    private List<Book> books = [];

    public bool HasDied => process is { HasEnded: true };

    public async Task<KiwixLibrary> UpdateAsync(List<ZimFile> found, CancellationToken cancel)
    {
        var files = ZimFiles.MarkClashes(found);
        refused.IntersectWith(files);
        string? fault = null;
        if (HasDied || !served.SequenceEqual(Sound(files)))
        {
            try
            {
                await RestartAsync(files, cancel);
            }
            catch (Exception failure) when (failure is ProgramUnavailableException or ProgramFailedException or KiwixException)
            {
                fault = failure.Message;
            }
        }

        var problems = files
            .Where(file => file.Problem is not null || refused.Contains(file))
            .Select(file => new ScanProblem(FileNames.Display(file.Path), file.Problem ?? "Kiwix cannot open it, so it is damaged."));
        return process is { HasEnded: false }
            ? new KiwixLibrary(process.Address, books, [.. problems], fault)
            : new KiwixLibrary(null, [], [.. problems], fault);
    }

    public async Task StopAsync()
    {
        Replace(null, new CancellationToken(canceled: true));
        await retiring;
    }

    private List<ZimFile> Sound(List<ZimFile> files) => files.FindAll(file => file.Problem is null && !refused.Contains(file));

    private async Task RestartAsync(List<ZimFile> files, CancellationToken cancel)
    {
        if (HasDied)
        {
            log.LogWarning("kiwix-serve has died, and is started again");
            Replace(null, cancel);
        }

        KiwixProcess? next;
        try
        {
            next = await StartAsync(Sound(files), cancel);
        }
        catch (ProgramFailedException)
        {
            await FindRefusedAsync([.. Sound(files).Except(served)], cancel);
            next = await StartAsync(Sound(files), cancel);
        }

        Replace(next, cancel);
        var sound = Sound(files);
        var listed = next is null ? [] : await client.ListAsync(next.Address);
        served = sound;
        books = listed.ConvertAll(book =>
        {
            var file = sound.Find(one => one.Id == book.Id);
            return book with { Size = file?.Size, Path = file?.Path };
        });
    }

    private async Task<KiwixProcess?> StartAsync(List<ZimFile> files, CancellationToken cancel) =>
        files.Count == 0 ? null : await KiwixProcess.StartAsync(options.Program, files, cancel);

    // One by one, since a file that makes it crash is not named in any message.
    private async Task FindRefusedAsync(List<ZimFile> suspects, CancellationToken cancel)
    {
        foreach (var file in suspects)
        {
            try
            {
                await (await KiwixProcess.StartAsync(options.Program, [file], cancel)).DisposeAsync();
            }
            catch (ProgramFailedException)
            {
                refused.Add(file);
            }
        }
    }

    private void Replace(KiwixProcess? next, CancellationToken hurry)
    {
        if (process is { } old)
        {
            retiring = Task.WhenAll(retiring, RetireAsync(old));
        }

        (process, served, books) = (next, [], []);

        async Task RetireAsync(KiwixProcess old)
        {
            await Task.Delay(Handover, hurry).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
            await old.DisposeAsync();
        }
    }
}
