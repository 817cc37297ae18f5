using Lada.Grains.Library.Items;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Platform.Database;

namespace Lada.Grains.Features.Music;

/// <summary>Has the player and HLS take only a cue sheet's track out of its file.</summary>
internal sealed class TrackVersions(Sql sql) : IVersionSource
{
    public string Kind => ItemKinds.Track;

    public async Task<List<MediaVersion>> ListAsync(ItemView view)
    {
        var versions = MediaVersion.Of(view.Files);
        var rows = await sql.ListAsync<string>(
            "SELECT content FROM music_tracks WHERE id = ANY(@ids)",
            new { ids = versions.ConvertAll(version => version.Id) });
        var excerpts = rows.Select(Sql.FromJson<Track>).ToDictionary(track => track.Id, track => track.Tags.Excerpt);
        return versions.ConvertAll(version =>
            version with { Parts = [version.Parts[0] with { Excerpt = excerpts.GetValueOrDefault(version.Id) }] });
    }
}
