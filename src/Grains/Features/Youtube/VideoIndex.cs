using Lada.Grains.Library.Search;
using Lada.Grains.Platform.Caching;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Youtube;

/// <summary>
/// Finds videos by their words, newest first. Each silo keeps the order of the videos, and the matches of the words that were
/// asked for, until a video changes. A set holds places in that order, so a page of it costs the same wherever it is.
/// A video that the caller may not see has no place, and so matches nothing.
/// </summary>
internal sealed class VideoIndex(Sql sql, VideoOrders orders)
{
    /// <summary>The title and the channel's name.</summary>
    public static readonly WordIndex Headlines = new("video-headline");

    /// <summary>The headline, tags, chapters and description.</summary>
    public static readonly WordIndex Texts = new("video-text");

    /// <summary>All that its subtitles say.</summary>
    public static readonly WordIndex Speech = new("video-speech");

    private readonly VisibleCache<VideoOrder, Snapshot> snapshots = new(limit: 1);

    public Task<Snapshot> AtAsync(Revision revision) => snapshots.GetAsync(
        VideoOrder.Newest, revision.Videos, async () => new Snapshot(sql, await orders.AllAsync(revision, VideoOrder.Newest)));

    internal sealed class Snapshot(Sql sql, int[] newestFirst)
    {
        private const long MostBytesOfMatches = 32 << 20;
        private const int BytesPerEntry = 300;

        private readonly int[] placeByNumber = PlacesOf(newestFirst);
        private readonly Cache<(WordIndex, Term), NumberSet> matches = new(MostBytesOfMatches, found => BytesPerEntry + found.Bytes);

        /// <summary>The places of the videos that have every term.</summary>
        public async Task<NumberSet> FindAsync(WordIndex field, Term[] terms)
        {
            NumberSet? found = null;

            // The longest word is likely the rarest, and may make the others needless.
            foreach (var term in terms.OrderByDescending(term => term.Word.Length).TakeWhile(_ => found is not { Count: 0 }))
            {
                var places = await matches.GetAsync((field, term), () => field.FindAsync(sql, term, placeByNumber));
                found = found?.And(places) ?? places;
            }

            return found ?? NumberSet.Empty;
        }

        /// <summary>The places of the videos in which some of the terms are said, and whose headline has the others.</summary>
        public async Task<NumberSet> FindSaidAsync(Term[] terms)
        {
            NumberSet? found = null;
            var anySaid = NumberSet.Empty;
            foreach (var term in terms.TakeWhile(_ => found is not { Count: 0 }))
            {
                var said = await FindAsync(Speech, [term]);
                var either = terms.Length == 1 ? said : said.Or(await FindAsync(Headlines, [term]));
                found = found?.And(either) ?? either;
                anySaid = anySaid.Or(said);
            }

            return found?.And(anySaid) ?? NumberSet.Empty;
        }

        /// <summary>The numbers of a part of the videos at these places, one set after the other.</summary>
        public int[] NumbersOf(Window window, params NumberSet[] sets)
        {
            var (numbers, skipped) = (new List<int>(), window.Offset);
            foreach (var places in sets)
            {
                numbers.AddRange(places.Ascending(skipped).Take(window.Limit - numbers.Count).Select(place => newestFirst[place]));
                skipped = Math.Max(0, skipped - places.Count);
            }

            return [.. numbers];
        }

        private static int[] PlacesOf(int[] numbers)
        {
            var places = new int[numbers is [] ? 0 : numbers.Max() + 1];
            Array.Fill(places, -1);
            for (var place = 0; place < numbers.Length; place++)
            {
                places[numbers[place]] = place;
            }

            return places;
        }
    }
}
