using Lada.Grains.Downloads.Orders;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Storage;

namespace Lada.Grains.Downloads.Sources;

/// <summary>A source's check. As a task it lasts until the downloads that it has found have ended.</summary>
internal sealed class SyncDownload(IEnumerable<ISourceKind> kinds, SourceNotesStore notes) : IDownloadKind
{
    private const string Kind = "sync";

    public string Name => Kind;

    public static DownloadRequest Request(Source source, string? title, Weight weight, bool isFull, bool isByHand)
    {
        var (url, arguments) = (source.Order.Url, new Wanted(source.Kind, isFull, isByHand));
        return DownloadRequest.For(Kind, $"{Guid.NewGuid()}", title ?? url, new Uri(url), arguments, weight, Priority.Check);
    }

    public async Task<Outcome> RunAsync(Attempt attempt)
    {
        if (attempt is not { Order: not null, Download.Source: { } source })
        {
            return new Outcome(Yield.Nothing, "The source has been removed");
        }

        var (name, isFull, isByHand) = attempt.Arguments<Wanted>();
        attempt.Step = "Looking for what is new";
        var check = new Check(source, (await notes.GetAsync(source))?.Memory, isFull, isByHand);
        return await kinds.Single(kind => kind.Name == name).CheckAsync(attempt, check);
    }

    private sealed record Wanted(string Kind, bool IsFull, bool IsByHand);
}

internal sealed class SourceNotesStore(Sql sql)
{
    public Task<SourceNotes?> GetAsync(string source) =>
        sql.FirstAsync<SourceNotes>("SELECT title, memory FROM source_notes WHERE source = @source", new { source });

    public async Task<Dictionary<string, string>> TitlesAsync() =>
        (await sql.ListAsync<(string, string)>("SELECT source, title FROM source_notes WHERE title IS NOT NULL")).ToDictionary();
}
