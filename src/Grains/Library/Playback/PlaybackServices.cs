using Lada.Grains.Library.Playback.Discs;
using Lada.Grains.Library.Playback.Sources;
using Lada.Grains.Library.Playback.Transcoding;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains.Library.Playback;

internal static class PlaybackServices
{
    public static IServiceCollection AddPlayback(this IServiceCollection services) => services
        .AddSingleton<MediaSources>()
        .AddSingleton<PictureSubtitles>()
        .AddSingleton<TitleVersions>()
        .AddSingleton<SubtitleConverter>()
        .AddSingleton<SeekPreviews>()
        .AddSingleton<StreamCache>()
        .AddSingleton<TranscodeSlots>()
        .AddSingleton<TranscodeRunner>()
        .AddSingleton<Streams>();
}
