namespace Lada.Grains.Library.Media.Headers.Codecs;

/// <summary>ffprobe believes a codec's header over the container, and many files state HDR only there.</summary>
internal static class VideoCodecs
{
    /// <param name="stated">The stream as its container describes it.</param>
    /// <param name="configuration">The codec's header, which Matroska and MP4 store in the same form.</param>
    public static MediaStream Check(MediaStream stated, FileSlice configuration) => stated.Codec switch
    {
        "h264" => Merge(stated, H264Header.Read(configuration), configuration),
        "hevc" => Merge(stated, HevcHeader.Read(configuration), configuration),
        "av1" when !stated.IsHdr && Av1Header.IsBareAndEightBit(configuration) => stated,
        "av1" => Merge(stated, Av1Header.Read(configuration), configuration),
        _ => stated,
    };

    private static MediaStream Merge(MediaStream stated, VideoFormat? format, FileSlice configuration)
    {
        if (format is null || format.Width != stated.Width || format.Height != stated.Height)
        {
            configuration.MarkDoubtful();
            return stated;
        }

        if (format.Colour is not { } colour)
        {
            // Of these decoders, only that of H.264 is sure to keep the colours that the container states.
            configuration.Require(stated.Codec == "h264" || !stated.IsHdr);
            return stated;
        }

        configuration.Require(!colour.MayHideHlg);
        return stated with { IsHdr = ColourDescription.IsHdr(colour.Transfer) };
    }
}
