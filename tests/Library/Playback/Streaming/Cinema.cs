namespace Lada.Tests.Library.Playback.Streaming;

/// <summary>A Lada with a film of each kind.</summary>
public sealed class Cinema : LadaFixture
{
    public const string Disc = "Disc";

    /// <summary>What Debian's Chromium says that it can play.</summary>
    public const string Chromium =
        "files=mp4.h264,mp4.aac,webm.vp9,webm.opus,matroska.h264,matroska.av1,matroska.opus&codecs=h264,vp9,av1,aac,opus,flac";

    internal override async Task FillAsync(TestArchive archive)
    {
        Lada.Settings["LADA_TRANSCODES"] = "20";
        foreach (var kind in MarkedFilms.Kinds.Keys)
        {
            await archive.AddFilmAsync(kind);
        }

        await archive.AddDiscAsync(Disc);
    }
}
