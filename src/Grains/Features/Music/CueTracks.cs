using Lada.Grains.Library.Media;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Music;

/// <summary>Divides one file into the tracks of its cue sheet.</summary>
internal static class CueTracks
{
    // A disc's usual silence before its first track is two seconds.
    private const double LongestLeadIn = 10;

    /// <param name="file">The tags of the whole file.</param>
    /// <param name="sheet">With only this file's tracks.</param>
    /// <exception cref="InvalidDataException">The sheet does not fit the file.</exception>
    public static List<Tags> Of(Tags file, CueSheet sheet)
    {
        if (sheet.Tracks.Find(track => track.Start >= file.Duration) is { } late)
        {
            throw new InvalidDataException(
                $"Track {late.Number} begins at {Timestamps.Format(late.Start)}, "
                + $"but the file ends at {Timestamps.Format(file.Duration)}.");
        }

        var disc = TagsOfDisc(file, sheet.Fields);
        if (sheet.Tracks is [var only])
        {
            return [FillIn(disc, only)];
        }

        var tracks = sheet.Tracks;
        if (tracks is [{ Start: > LongestLeadIn } first, ..])
        {
            tracks = [new CueTrack(first.File, Number: 0, Start: 0, "Hidden track", Performer: null), .. tracks];
        }

        // The pause between two tracks belongs to the first, as on a CD player.
        var ends = tracks.Skip(1).Select(track => track.Start).Append(file.Duration);
        return [.. tracks.Zip(ends, (track, end) => Cut(disc, track, end))];
    }

    private static Tags TagsOfDisc(Tags file, Dictionary<string, string> fields)
    {
        var stated = TagReader.From(name => fields.GetValueOrDefault(name switch
        {
            "album" => "TITLE",
            "album_artist" => "PERFORMER",
            "disc" => "DISCNUMBER",
            _ => name.ToUpperInvariant(),
        }));

        // A file with an album tag has been through a tagger, whose names are newer than the ripper's.
        return file with
        {
            Album = file.Album ?? stated.Album,
            AlbumArtist = file.AlbumArtist ?? (file.Album is null ? stated.AlbumArtist : null),
            Artists = file.Artists is [] ? TagReader.Names(stated.AlbumArtist) : file.Artists,
            Disc = file.Disc > 0 ? file.Disc : stated.Disc,
            Year = file.Year > 0 ? file.Year : stated.Year,
            Genres = file.Genres is [] ? stated.Genres : file.Genres,
        };
    }

    // A file that is one track stays as it is, and keeps its own tags.
    private static Tags FillIn(Tags file, CueTrack track) => file with
    {
        Title = file.Title ?? track.Title,
        Artists = file.Title is null && track.Performer is not null ? TagReader.Names(track.Performer) : file.Artists,
        Number = file.Number > 0 ? file.Number : track.Number,
    };

    private static Tags Cut(Tags disc, CueTrack track, double end) => disc with
    {
        Title = track.Title ?? $"Track {track.Number}",
        Artists = track.Performer is null ? disc.Artists : TagReader.Names(track.Performer),
        Side = null,
        Number = track.Number,
        Duration = Math.Round(end - track.Start, 6),
        Excerpt = new TimeRange(track.Start, end),
    };
}
