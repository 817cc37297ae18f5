namespace Lada.Grains.Library.Media.Headers.Matroska;

/// <summary>Reads the index that players seek by.</summary>
internal static class MatroskaCues
{
    private const int VideoTrackType = 1;

    /// <summary>The times of the first video track's keyframes, in seconds. Empty if the file has no index.</summary>
    public static List<double> ReadKeyframes(FileSlice content)
    {
        var header = Ebml.First(content);
        var segment = Ebml.First(content.After(header.Body));
        var sections = MatroskaSections.Find(segment, ElementId.Info, ElementId.Tracks, ElementId.Cues);
        var secondsPerTick = MatroskaReader.SecondsPerTick(Section(ElementId.Info));
        var video = Section(ElementId.Tracks).Children().FirstOrDefault(IsVideoTrack, Ebml.Absent(content));
        var track = video.Child(ElementId.TrackNumber).Number();

        var times = new List<double>();
        foreach (var point in Section(ElementId.Cues).Children())
        {
            if (point.Id == ElementId.CuePoint && IsForTrack(point, track))
            {
                times.Add(point.Child(ElementId.CueTime).Number() * secondsPerTick);
                content.Require(times.Count <= Keyframes.Most);
            }
        }

        return times;

        Ebml Section(ElementId id) => sections.FirstOrDefault(section => section.Id == id, Ebml.Absent(content));
    }

    private static bool IsVideoTrack(Ebml entry) =>
        entry.Id == ElementId.TrackEntry && entry.Child(ElementId.TrackType).Number() == VideoTrackType;

    private static bool IsForTrack(Ebml point, long track) => point.Children()
        .Any(child => child.Id == ElementId.CueTrackPositions && child.Child(ElementId.CueTrack).Number() == track);
}
