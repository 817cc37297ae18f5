using Lada.Grains.Platform.Database;
using Lada.Grains.Platform.FileSystem;
using Lada.Web.Platform.Http;
using Microsoft.Extensions.Logging;
using RazorSlices;

namespace Lada.Web.Platform.Pages;

/// <summary>A part of a common page, as it is asked for. Null stands for nothing to show.</summary>
internal sealed record Share(string Name, Func<Task<RazorSlice?>> Ask);

/// <summary>
/// Asks for all parts of a page at once. Those that answer soon keep their order and are sent first; the others follow as
/// they come. So a section that is slow or broken holds up no other.
/// </summary>
internal sealed class Gathering
{
    private static readonly TimeSpan Soon = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(25);

    private readonly List<Task<Answer>> late = [];
    private readonly SortedSet<string> absent = new(StringComparer.Ordinal);
    private readonly DatabasePulse database;
    private readonly ILogger log;

    private Gathering(IServiceProvider services) =>
        (database, log) = (services.GetRequiredService<DatabasePulse>(), services.GetRequiredService<ILogger<Gathering>>());

    public List<RazorSlice> Early { get; } = [];

    public bool HasLate => late.Count > 0;

    public static async Task<Gathering> BeginAsync(HttpContext http, IEnumerable<Share> shares)
    {
        var gathering = new Gathering(http.RequestServices);
        var answers = shares.Select(share => gathering.AskAsync(share, http.RequestAborted)).ToList();
        await ((Task)Task.WhenAll(answers)).WaitAsync(Soon).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        var soon = answers.FindAll(answer => answer.IsCompleted);
        var early = await Task.WhenAll(soon);

        // Then there is one cause for all of them, and a page that names it.
        if (Array.Find(early, answer => answer.Failure is not null) is { Failure: { } failure }
            && !await gathering.database.AnswersAsync())
        {
            throw new InvalidOperationException("The database does not answer.", failure);
        }

        gathering.Early.AddRange(early.Select(gathering.Take).OfType<RazorSlice>());
        gathering.late.AddRange(answers.Except(soon));
        return gathering;
    }

    /// <summary>Asks one section for data, with the patience that a page has. Null if it fails; the log then has the cause.</summary>
    public static async Task<T?> TryAsync<T>(HttpContext http, string name, Func<Task<T>> ask)
        where T : class
    {
        var gathering = new Gathering(http.RequestServices);
        T? data = null;
        var share = new Share(name, async () =>
        {
            data = await ask();
            return null;
        });
        gathering.Take(await gathering.AskAsync(share, http.RequestAborted));
        return data;
    }

    public async IAsyncEnumerable<RazorSlice> LateAsync()
    {
        await foreach (var answer in Task.WhenEach(late))
        {
            if (Take(await answer) is { } part)
            {
                yield return part;
            }
        }
    }

    /// <summary>Once all have been heard: what to say of those that have failed, if any have.</summary>
    public async Task<string?> ExcuseAsync() => absent.Count == 0 ? null
        : $"No answer came from: {string.Join(", ", absent)}. "
            + (await database.AnswersAsync() ? "Try again in a moment; the server's log has the cause." : $"{Failure.NoDatabase.Heading}.");

    private async Task<Answer> AskAsync(Share share, CancellationToken leaving)
    {
        try
        {
            RazorSlice? part = null;
            await Repeats.RunAsync(
                database, async () => part = await share.Ask().WaitAsync(Patience), () => !leaving.IsCancellationRequested);
            return new Answer(share.Name, part, null);
        }
        catch (Exception failure)
        {
            return new Answer(share.Name, null, failure);
        }
    }

    private RazorSlice? Take(Answer answer)
    {
        if (answer.Failure is { } failure && absent.Add(answer.Name))
        {
            var isExpected = Outages.IsPassing(failure) || failure is DiskNotAnsweringException;
            log.LogWarning(isExpected ? null : failure, "{Section} gave no answer: {Reason}", answer.Name, failure.Message);
        }

        return answer.Part;
    }

    private sealed record Answer(string Name, RazorSlice? Part, Exception? Failure);
}
