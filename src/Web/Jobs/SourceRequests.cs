using Lada.Grains.Jobs.Queue;
using Lada.Grains.Jobs.Sources;
using Lada.Grains.Library.Detecting;
using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Http;

namespace Lada.Web.Jobs;

/// <summary>Settings as a form or a script gives them. In a change, null leaves a field as it is.</summary>
internal sealed record TypedSettings(
    string? Url,
    string? Directory,
    string? Schedule,
    bool? IsPaused,
    List<KeyValuePair<string, string>> Rules)
{
    /// <summary>A library's id; empty for no choice.</summary>
    public string? Library { get; init; }
}

/// <summary>Adds and changes sources and downloads, alike for the pages and the API. What is wrong ends the request with its reason.</summary>
internal sealed class SourceRequests(
    IEnumerable<ISingleKind> singles,
    IEnumerable<ISourceKind> sources,
    SourceSettingsReader reader,
    KindDetection detection,
    IGrainFactory grains)
{
    /// <summary>The features' single kinds come first, then the plain file, then the sources.</summary>
    public IReadOnlyList<IRequestKind> Kinds { get; } = [.. singles.Reverse(), .. sources];

    private ISourceListGrain List => grains.Get<ISourceListGrain>();

    public static T Checked<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (FormatException fault)
        {
            throw new BadHttpRequestException(fault.Message);
        }
    }

    public IRequestKind KindNamed(string? name) => Checked(() => SourceSettingsReader.Choose(Kinds, name));

    public async Task<DetectedKind> DetectAsync(string? url)
    {
        try
        {
            return await detection.DetectAsync(url);
        }
        catch (FormatException fault)
        {
            throw new BadHttpRequestException(fault.Message);
        }
    }

    public async Task<SourceView> FindAsync(string id) => (TaskApi.IsPossibleId(id) ? await List.GetAsync(id) : null)
        ?? throw new BadHttpRequestException("There is no source with this id.", StatusCodes.Status404NotFound);

    /// <param name="kindName">Null for the first kind.</param>
    /// <returns>The task's id.</returns>
    public async Task<string> DownloadAsync(string? kindName, TypedSettings typed)
    {
        var kind = Checked(() => SourceSettingsReader.Choose(singles, kindName ?? Kinds[0].Name));
        var settings = Read(kind, typed);
        var request = Checked(() => kind.RequestFor(settings)) with { Settings = settings };
        await grains.Get<IQueueGrain>().AddAsync(request);
        return request.Id;
    }

    /// <summary>Asking for the very same source again gives the one that is there, which takes a new login in the address.</summary>
    public async Task<(SourceView View, bool IsNew)> SubscribeAsync(string? kindName, TypedSettings typed)
    {
        var kind = Checked(() => SourceSettingsReader.Choose(sources, kindName));
        var settings = Read(kind, typed);
        var schedule = Checked(() => Schedule.Tidy(typed.Schedule));
        var saved = await List.SaveAsync(null, kind.Name, settings, schedule, typed.IsPaused ?? false);
        var view = await FindAsync(saved.Id);
        if (!saved.IsTwin)
        {
            return (view, IsNew: true);
        }

        var asksForMore = settings.Rules.Except(view.Source.Settings.Rules).Any()
            || (settings.Directory ?? view.Source.Settings.Directory) != view.Source.Settings.Directory
            || (settings.Library is not null && settings.Library != view.Source.Settings.Library)
            || (typed.Schedule is not null && schedule != view.Source.Schedule);
        if (asksForMore)
        {
            throw Twin(saved);
        }

        if (view.Source.Settings.WithLoginOf(settings) is { } withLogin)
        {
            await List.SaveAsync(saved.Id, kind.Name, withLogin, view.Source.Schedule, view.Source.IsPaused);
            view = await FindAsync(saved.Id);
        }

        return (view, IsNew: false);
    }

    public async Task<SourceView> ChangeAsync(string id, TypedSettings typed)
    {
        var source = (await FindAsync(id)).Source;
        var (kind, before) = (KindNamed(source.Kind), source.Settings);

        // The API shows the address with its login masked. Settings that are not touched are not checked again.
        var url = typed.Url is null || typed.Url == Secrets.Hide(before.Url) ? before.Url : typed.Url;
        var settings = typed is { Url: null, Directory: null, Library: null, Rules: [] }
            ? before
            : Change(kind, before, url, typed);
        var schedule = Checked(() => Schedule.Tidy(typed.Schedule ?? source.Schedule));
        var saved = await List.SaveAsync(id, kind.Name, settings, schedule, typed.IsPaused ?? source.IsPaused);
        return saved.IsTwin ? throw Twin(saved) : await FindAsync(id);
    }

    public async Task<string> SyncAsync(string id, bool isFull) =>
        await grains.Get<ISourceGrain>((await FindAsync(id)).Source.Id).SyncAsync(isFull)
        ?? throw new BadHttpRequestException("The source has just been removed.", StatusCodes.Status404NotFound);

    public async Task RetryAsync(string id) => await grains.Get<IQueueGrain>().RetrySourceAsync((await FindAsync(id)).Source.Id);

    public async Task RemoveAsync(string id) => await List.RemoveAsync((await FindAsync(id)).Source.Id);

    public Task ChangeQueueAsync(IEnumerable<KeyValuePair<string, string>> changes)
    {
        var all = changes.ToDictionary();
        Checked(() => all.Aggregate(new QueueSettings(), (settings, change) => settings.With(change.Key, change.Value)));
        return grains.Get<IQueueGrain>().ChangeAsync(all);
    }

    private SourceSettings Read(IRequestKind kind, TypedSettings typed) =>
        typed.Url?.Contains(Secrets.Mask, StringComparison.Ordinal) == true
            ? throw new BadHttpRequestException($"Parts of the address are masked as {Secrets.Mask}. Give it again in full.")
            : Checked(() => reader.Read(kind, typed.Url, typed.Directory, typed.Rules, typed.Library));

    // A cookie, which is shown masked, stays unless the source goes to another host.
    private SourceSettings Change(IRequestKind kind, SourceSettings before, string url, TypedSettings typed)
    {
        var isSameHost = Checked(() => kind.ReadAddress(url)).Authority == new Uri(before.Url).Authority;
        var kept = before.Rules.Where(rule => isSameHost || rule.Key != Rule.CookieHeader.Name);
        var settings = Read(kind, typed with
        {
            Url = url,
            Directory = typed.Directory ?? before.Directory,
            Library = typed.Library ?? before.Library,
            Rules = [.. kept, .. typed.Rules.Where(rule => rule.Value != Secrets.Mask)],
        });
        return settings.Url == before.Url ? settings with { Given = before.Given } : settings;
    }

    private static BadHttpRequestException Twin(SavedSource twin) =>
        new($"The source {twin.Id} has this address already. Change that one.", StatusCodes.Status409Conflict);
}
