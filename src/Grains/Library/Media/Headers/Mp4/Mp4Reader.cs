namespace Lada.Grains.Library.Media.Headers.Mp4;

/// <summary>Reads MP4, M4A, M4B and QuickTime.</summary>
internal static class Mp4Reader
{
    private const long SecondsFrom1904To1970 = 2_082_844_800;

    public static void Read(FileSlice content, FactsBuilder facts)
    {
        Box? movie = null;
        Box? segmentIndex = null;
        var hasMedia = false;
        foreach (var box in Box.In(content))
        {
            if (box.Type == "moov")
            {
                content.Require(movie is null);
                movie = box;
            }
            else if (box.Type == "sidx")
            {
                segmentIndex ??= box;
            }

            // Tags beside the movie are rare, and ffprobe may or may not come to them.
            content.Require(box.Type is not ("udta" or "meta"));
            hasMedia |= box.Type is "mdat" or "moof";
            if (box.Type == "moof")
            {
                // There can be thousands of fragments.
                break;
            }
        }

        if (movie is null || !hasMedia)
        {
            content.MarkDoubtful();
            return;
        }

        var parts = movie.Value.Children();
        ReadMovieHeader(parts["mvhd"], facts);
        var tracks = ReadTracksAndTags(parts, facts);
        var isFragmented = parts["mvex"].Exists;
        if (isFragmented)
        {
            // Only an index tells how long the fragments are, and it speaks for one track.
            content.Require(tracks.Count == 1);
            facts.Duration = segmentIndex is { } index ? DurationOfFragments(index, content) : 0;
        }

        AddStreams(tracks, content, facts);
    }

    private static void ReadMovieHeader(Box header, FactsBuilder facts)
    {
        var timeSize = header.HasLongTimes ? 8 : 4;
        var created = header.Body.BigEndian(4, timeSize);
        var rest = header.Body.From(4 + (2 * timeSize));
        var timescale = rest.BigEndian(0, 4);
        var duration = rest.BigEndian(4, timeSize);
        facts.Duration = Math.Round((double)duration / timescale, 6);

        var matrix = rest.From(4 + timeSize + 16);
        matrix.Require(Mp4Track.IsLevel(matrix));

        // Some cameras count from 1970 instead of 1904, which shows in a date before 1970.
        var seconds = created >= SecondsFrom1904To1970 ? created - SecondsFrom1904To1970 : created;
        if (created != 0 && header.Body.Require(seconds is >= 0 and <= uint.MaxValue))
        {
            facts.SetCreationTime(DateTime.UnixEpoch.AddSeconds(seconds));
        }
    }

    private static List<Mp4Track> ReadTracksAndTags(BoxList movie, FactsBuilder facts)
    {
        var tracks = new List<Mp4Track>();
        var tags = new Mp4Tags(facts);
        foreach (var box in movie.All)
        {
            if (box.Type == "trak" && box.Body.Require(tracks.Count < FactsBuilder.MostStreams))
            {
                // ffmpeg numbers tracks and covers in the order in which it meets them.
                var track = new Mp4Track(box, index: tracks.Count + tags.CoverCount);
                tracks.Add(track);
                tags.ReadOfTrack(track.Parts);
            }
            else
            {
                tags.ReadOfMovie(box);
            }
        }

        facts.HasCover = tags.CoverCount > 0;
        return tracks;
    }

    private static void AddStreams(List<Mp4Track> tracks, FileSlice content, FactsBuilder facts)
    {
        var chapterIds = tracks.Select(track => track.ChapterTrackIds()).LastOrDefault(ids => ids.Count > 0) ?? [];
        foreach (var track in tracks)
        {
            if (chapterIds.Contains(track.Id))
            {
                // A video track here has the chapters' pictures.
                facts.HasCover |= track.Handler == "vide";
                if (track.Handler != "vide")
                {
                    Mp4Chapters.ReadTrack(track, content, facts);
                }
            }
            else if (track.ReadStream(content) is { } stream)
            {
                if (stream.Kind == StreamKind.Video && !facts.HasVideo)
                {
                    facts.IsTurned = track.IsTurned();
                }

                facts.Streams.Add(stream);
            }
        }
    }

    /// <summary>0 unless the index lists every fragment up to the end of the file.</summary>
    private static double DurationOfFragments(Box index, FileSlice content)
    {
        const int EntryLength = 12;
        var timeSize = index.HasLongTimes ? 8 : 4;
        var timescale = index.Body.BigEndian(8, 4);
        var time = index.Body.BigEndian(12, timeSize);
        var position = index.Body.End + index.Body.BigEndian(12 + timeSize, timeSize);
        var count = index.Body.BigEndian(12 + (2 * timeSize) + 2, 2);
        var entries = index.Body.Slice(12 + (2 * timeSize) + 4, count * EntryLength);
        while (!entries.IsEmpty)
        {
            position += entries.BigEndian(0, 4);
            time += entries.BigEndian(4, 4);
            entries = entries.From(EntryLength);
        }

        var isComplete = Box.In(content.From(position)).All(box => box.Type == "mfra");
        return isComplete ? Math.Round((double)time / timescale, 6) : 0;
    }
}
