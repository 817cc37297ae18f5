using Lada.Grains.Platform.Cluster;
using Lada.Grains.Platform.Database;
using Orleans.Concurrency;

namespace Lada.Grains.Features.Youtube.Playlists;

/// <summary>Keyed by playlist id. An imported playlist is in SQL, where a scan puts it; any other is this grain's state.</summary>
[Alias("playlist")]
internal interface IPlaylistGrain : IGrainWithStringKey
{
    /// <summary>Null if there is no such playlist.</summary>
    [Alias("page"), AlwaysInterleave]
    Task<PlaylistView?> GetPageAsync(VideoOrder order, Window window);

    /// <summary>Null if there is no such playlist.</summary>
    [Alias("card"), AlwaysInterleave]
    Task<PlaylistCard?> GetCardAsync();

    /// <summary>Null unless it was made here or is built in.</summary>
    [Alias("definition"), AlwaysInterleave]
    Task<OwnPlaylist?> GetDefinitionAsync();

    /// <summary>The numbers of its videos, in its own order.</summary>
    [Alias("members"), AlwaysInterleave]
    Task<int[]> GetMembersAsync();

    /// <summary>Those of the ids that no video of the archive has, in their order.</summary>
    [Alias("absent"), AlwaysInterleave]
    Task<List<string>> FindAbsentAsync(List<string> videoIds);

    /// <summary>Only for the playlist index, which keeps out cycles. Hand-picked videos stay as they are; null deletes it.</summary>
    [Alias("define")]
    Task DefineAsync(OwnPlaylist? definition);

    /// <returns>Why not, or null if it was done.</returns>
    [Alias("move")]
    Task<string?> MoveAsync(List<string> videoIds, VideoMove move);
}

[GrainType("playlist")]
internal sealed class PlaylistGrain(
    [PersistentState("playlist")] IPersistentState<OwnPlaylist> stored,
    Sql sql,
    Revisions revisions,
    VideoIndex index,
    VideoCards cards) : Grain, IPlaylistGrain
{
    private const string Imported =
        $"""
        {YoutubeSql.PlaylistCards} WHERE p.id = @id;
        SELECT description, (SELECT id FROM channels WHERE id = p.channel_id) AS channel_id,
            (SELECT count(*)::integer FROM playlist_entries WHERE playlist_id = p.id) AS entries
        FROM playlists p WHERE id = @id
        """;

    private const string Members = "unnest(@numbers) WITH ORDINALITY AS member (number, place) JOIN videos v USING (number)";

    private static readonly Dictionary<VideoOrder, string> Page = YoutubeSql.ForEachOrder(
        order =>
            $"""
            SELECT coalesce(sum(duration), 0) FROM {Members};
            SELECT ARRAY(SELECT number FROM {Members} ORDER BY {order} LIMIT @Limit OFFSET @Offset)
            """,
        listed: "member.place");

    private readonly FilterSearch filterSearch = new(sql, revisions, index);

    private OwnPlaylist? Definition =>
        this.Id() == OwnPlaylist.NotFromYoutubeId ? OwnPlaylist.NotFromYoutube : stored.RecordExists ? stored.State : null;

    public Task<OwnPlaylist?> GetDefinitionAsync() => Task.FromResult(Definition);

    public async Task<PlaylistCard?> GetCardAsync() => (await DescribeAsync(await GetMembersAsync()))?.Card;

    public async Task<PlaylistView?> GetPageAsync(VideoOrder order, Window window)
    {
        var (own, numbers) = (Definition, await GetMembersAsync());
        if (await DescribeAsync(numbers) is not var (card, details))
        {
            return null;
        }

        var revision = await revisions.ReadAsync();
        var (duration, shown) = await sql.ReadAsync(Page[order], new { numbers, window.Offset, window.Limit }, async results =>
            (await results.ReadFirstAsync<double>(), await results.ReadFirstAsync<int[]>()));
        var children = await Task.WhenAll((own?.Children ?? []).Select(id => GrainFactory.Get<IPlaylistGrain>(id).GetCardAsync()));
        return new PlaylistView(
            card,
            details,
            duration,
            new Paged<VideoCard>(await cards.GetAsync(revision, shown), numbers.Length),
            own,
            [.. children.OfType<PlaylistCard>()]);
    }

    public async Task<int[]> GetMembersAsync() => Definition switch
    {
        null => await NumbersAsync(
            """
            SELECT v.number FROM playlist_entries e JOIN videos v ON v.id = e.video_id
            WHERE e.playlist_id = @id ORDER BY e.position, v.sort_at, v.id
            """,
            new { id = this.Id() }),
        { Kind: PlaylistKind.Filter } own => await filterSearch.FindAsync(own.Filter),
        { Kind: PlaylistKind.Parent } own => await GatherAsync(own.Children),
        var own => await NumbersAsync(
            "SELECT number FROM unnest(@ids) WITH ORDINALITY AS picked (id, place) JOIN videos USING (id) ORDER BY place",
            new { ids = own.Videos }),
    };

    public async Task<List<string>> FindAbsentAsync(List<string> videoIds)
    {
        var present = await sql.ListAsync<string>("SELECT id FROM videos WHERE id = ANY(@ids)", new { ids = videoIds.ToArray() });
        return [.. videoIds.Except(present)];
    }

    public Task DefineAsync(OwnPlaylist? definition) => definition is null
        ? stored.ClearStateAsync()
        : stored.SaveAsync(stored.RecordExists ? definition with { Videos = stored.State.Videos, Owner = stored.State.Owner } : definition);

    public async Task<string?> MoveAsync(List<string> videoIds, VideoMove move)
    {
        if (Definition is not { Kind: PlaylistKind.Picked } own)
        {
            return "Only a hand-made playlist has videos to add, move or remove.";
        }

        var videos = move switch
        {
            VideoMove.Add => [.. own.Videos.Union(videoIds)],
            VideoMove.Remove => [.. own.Videos.Except(videoIds)],
            _ => Shift(own.Videos, videoIds, move == VideoMove.Up ? -1 : 1, await FindAbsentAsync(own.Videos)),
        };
        if (videos.Count > OwnPlaylist.MostVideos)
        {
            return $"A hand-made playlist holds up to {OwnPlaylist.MostVideos:N0} videos. A filter or a parent playlist has no limit.";
        }

        await stored.SaveAsync(own with { Videos = videos });
        return null;
    }

    // A video changes places with its nearest neighbour that is shown, or the click would seem to do nothing.
    private static List<string> Shift(List<string> videos, List<string> moved, int step, List<string> absent)
    {
        List<string> shifted = [.. videos];
        foreach (var id in moved.Where(shifted.Contains))
        {
            var shown = shifted.Except(absent).ToList();
            var neighbour = shown.Contains(id) ? shown.ElementAtOrDefault(shown.IndexOf(id) + step) : null;
            if (neighbour is not null)
            {
                var place = shifted.IndexOf(id);
                shifted[shifted.IndexOf(neighbour)] = id;
                shifted[place] = neighbour;
            }
        }

        return shifted;
    }

    private async Task<int[]> NumbersAsync(string query, object arguments) =>
        await sql.FirstAsync<int[]>($"SELECT ARRAY({query})", arguments) ?? [];

    private async Task<int[]> GatherAsync(List<string> children)
    {
        var leaves = (await PlaylistTree.WalkAsync(GrainFactory, children)).Where(playlist => !playlist.IsParent);
        var members = await Task.WhenAll(leaves.Select(leaf => GrainFactory.Get<IPlaylistGrain>(leaf.Id).GetMembersAsync()));
        return [.. members.SelectMany(numbers => numbers).Distinct()];
    }

    private async Task<(PlaylistCard Card, PlaylistDetails Details)?> DescribeAsync(int[] numbers)
    {
        if (Definition is { } own)
        {
            var cover = await sql.FirstAsync<(string? Id, string? Stamp)>(
                "SELECT id, picture_stamp FROM videos WHERE number = @first", new { first = numbers.FirstOrDefault() });
            return (
                new PlaylistCard(this.Id(), own.Title, null, numbers.Length, cover.Id, cover.Stamp) { Kind = own.Kind },
                new PlaylistDetails(own.Description, null, Math.Max(own.Videos.Count, numbers.Length)));
        }

        var imported = await sql.ReadAsync<(PlaylistCard, PlaylistDetails)?>(Imported, new { id = this.Id() }, async results =>
            await results.ReadFirstOrDefaultAsync<PlaylistCard>() is { } card
                ? (card, await results.ReadFirstAsync<PlaylistDetails>())
                : null);
        if (imported is null)
        {
            DeactivateOnIdle();
        }

        return imported;
    }
}
