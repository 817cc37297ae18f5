using System.Collections.Concurrent;
using Lada.Grains.Library.Libraries;
using Microsoft.Extensions.Logging;

namespace Lada.Grains.Features.Wiki.Kiwix;

/// <summary>
/// Runs a further kiwix-serve for those who may see only some of the books. Kiwix names all its books in its catalogue
/// and its searches, so nothing short of that keeps the others from them.
/// </summary>
internal sealed class LimitedKiwixes(WikiOptions options, KiwixClient client, ILogger log)
{
    private static readonly TimeSpan KeptFor = TimeSpan.FromHours(1);

    private readonly ConcurrentDictionary<string, Audience> audiences = [];

    /// <summary>As last seen. Null until the next update, if nobody has asked for these libraries lately.</summary>
    public KiwixLibrary? Find(Visibility visibility)
    {
        var audience = audiences.GetOrAdd(visibility.Key, _ => new Audience(visibility, new OwnKiwix(options, client, log)));
        audience.AskedAt = DateTime.UtcNow;
        return audience.Kiwix.HasDied ? null : audience.Latest;
    }

    /// <summary>It takes one call at a time.</summary>
    public async Task UpdateAsync(List<ZimFile> files, CancellationToken cancel)
    {
        foreach (var (key, audience) in audiences)
        {
            if (DateTime.UtcNow - audience.AskedAt > KeptFor)
            {
                audiences.TryRemove(key, out _);
                await audience.Kiwix.StopAsync();
                continue;
            }

            var visible = files.FindAll(file => audience.Visibility.Allows(file.Path));
            audience.Latest = await audience.Kiwix.UpdateAsync(visible, cancel);
        }
    }

    public Task StopAsync() => Task.WhenAll(audiences.Values.Select(audience => audience.Kiwix.StopAsync()));

    private sealed record Audience(Visibility Visibility, OwnKiwix Kiwix)
    {
        public DateTime AskedAt { get; set; } = DateTime.UtcNow;

        public KiwixLibrary? Latest { get; set; }
    }
}
