using System.Collections.Concurrent;
using Lada.Grains.Library.Libraries;
using Lada.Grains.Library.Roots;
using Lada.Grains.Platform.Cluster;
using Lada.Web.Platform.Access;
using Microsoft.Extensions.Logging;

namespace Lada.Web.Platform.Pages;

/// <param name="Groups">The sections that hold something for whoever asks. Those with no place come first.</param>
/// <param name="Empty">For an admin, the others.</param>
internal sealed record MenuView(List<(MenuGroup? Group, List<Section> Sections)> Groups, List<Section> Empty);

/// <summary>Says which sections the menu shows. What they hold is asked for only now and then, and not for each page.</summary>
/// <param name="services">The sections show pages, so they are looked up only when they are needed.</param>
internal sealed partial class Menu(
    IServiceProvider services,
    IGrainFactory grains,
    ArchiveFiles archive,
    LibraryWatch watch,
    WebOptions options,
    TimeProvider time,
    ILogger<Menu> log)
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromSeconds(5);

    // After this a page goes out with the menu that it had last.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(1);

    private readonly Lock gate = new();
    private readonly Lazy<List<Section>> sections = new(() => [.. services.GetServices<Section>()]);

    // For each section that can be empty, the archive paths at which it holds something.
    private readonly ConcurrentDictionary<Section, List<string>> contents = [];
    private volatile Asking asking = new(Generation: -1, StartedAt: default, Task.CompletedTask);

    public async ValueTask<MenuView> GetAsync(HttpContext http)
    {
        if (options.IsPrivate && http.User.Identity?.IsAuthenticated != true)
        {
            return new MenuView([], []);
        }

        var current = Refresh();
        var left = current.StartedAt + Patience - time.GetUtcNow();
        if (!current.Answer.IsCompleted && left > TimeSpan.Zero)
        {
            await current.Answer.WaitAsync(left).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        }

        return Build(http);
    }

    private MenuView Build(HttpContext http)
    {
        var limits = http.OwnLimits();
        var visibility = Limits.VisibilityOf(limits, archive.Layout, sections.Value);
        var isAdmin = http.User.IsInRole(Policies.Admin);
        var view = new MenuView([], []);
        foreach (var section in sections.Value.Where(one => one.IsInNavigation && one.IsOpenTo(limits)))
        {
            if (HoldsSomething(section, visibility) || (isAdmin && section.Holds(http.Request.Path)))
            {
                var group = section.Place?.Group;
                if (view.Groups is [] || view.Groups[^1].Group != group)
                {
                    view.Groups.Add((group, []));
                }

                view.Groups[^1].Sections.Add(section);
            }
            else if (isAdmin)
            {
                view.Empty.Add(section);
            }
        }

        return view;
    }

    private bool HoldsSomething(Section section, Visibility visibility) =>
        !contents.TryGetValue(section, out var paths) || paths.Exists(visibility.Allows);

    private Asking Refresh()
    {
        if (IsCurrent(asking))
        {
            return asking;
        }

        lock (gate)
        {
            if (!IsCurrent(asking))
            {
                var before = asking.Answer;
                asking = new Asking(watch.Generation, time.GetUtcNow(), Task.Run(() => AskAfterAsync(before)));
            }

            return asking;
        }
    }

    // While one question is unanswered, no other is put for mere age.
    private bool IsCurrent(Asking last) =>
        last.Generation == watch.Generation && (time.GetUtcNow() - last.StartedAt < KeptFor || !last.Answer.IsCompleted);

    private async Task AskAfterAsync(Task before)
    {
        // The answers are for everyone.
        Visibility.Everything.Use();
        await before;
        var filled = grains.Get<ILibraryContentsGrain>().ListFilledAsync();
        await Task.WhenAll(sections.Value.Select(section => AskAsync(section, filled)));
    }

    private async Task AskAsync(Section section, Task<List<string>> filledLibraries)
    {
        try
        {
            if (await section.ListFilledPathsAsync() is { } own)
            {
                contents[section] = own;
            }
            else if (section.ShowsLibraries)
            {
                contents[section] = (await filledLibraries).FindAll(root => KindOf(root) == section.Place!.Id);
            }
        }
        catch (Exception failure)
        {
            // What it has said last stays. Its own page reports what is wrong.
            LogSilence(log, failure, section.Title);
        }
    }

    [LoggerMessage(LogLevel.Debug, "{Section} has not said what it holds")]
    private static partial void LogSilence(ILogger log, Exception failure, string section);

    private string KindOf(string root) => archive.Layout.LibraryOf(root)?.Kind ?? LibraryKinds.Youtube;

    private sealed record Asking(int Generation, DateTimeOffset StartedAt, Task Answer);
}
