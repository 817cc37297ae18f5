using Lada.Grains.Apod;
using Lada.Grains.Archive;
using Lada.Grains.Archive.Scanning;
using Lada.Grains.Backups;
using Lada.Grains.Demo;
using Lada.Grains.Downloads;
using Lada.Grains.Downloads.Detecting;
using Lada.Grains.Downloads.Running;
using Lada.Grains.Drop;
using Lada.Grains.Dvd;
using Lada.Grains.Feeds;
using Lada.Grains.Files;
using Lada.Grains.Git;
using Lada.Grains.Imports;
using Lada.Grains.Lectures;
using Lada.Grains.Maps;
using Lada.Grains.Mirrors;
using Lada.Grains.Movies;
using Lada.Grains.Music;
using Lada.Grains.Photos;
using Lada.Grains.Pictures;
using Lada.Grains.Podcasts;
using Lada.Grains.Programs;
using Lada.Grains.Roles;
using Lada.Grains.Series.Scanning;
using Lada.Grains.SponsorBlock;
using Lada.Grains.Stats;
using Lada.Grains.Storage;
using Lada.Grains.Tasks;
using Lada.Grains.Wiki;
using Lada.Grains.Words;
using Lada.Grains.Youtube;
using Microsoft.Extensions.DependencyInjection;

namespace Lada.Grains;

internal static class GrainServices
{
    /// <summary>The host supplies the database, the archive's layout, the cache folder and the features' options.</summary>
    public static IServiceCollection AddLadaGrains(this IServiceCollection services) => services
        .AddSingleton(TimeProvider.System)
        .AddSingleton<Sql>()
        .AddSingleton<DatabasePulse>()
        .AddSingleton<IOutgoingGrainCallFilter, CallFilters>()
        .AddSingleton<IIncomingGrainCallFilter, CallFilters>()
        .AddSingleton<Chores>()
        .AddSingleton<BackupWriter>()
        .AddSingleton<ArchiveFiles>()
        .AddSingleton<MountGuard>()
        .AddSingleton<ArchiveWriter>()
        .AddSingleton<FolderScan>()
        .AddSingleton(_ => MemoryBudget.ForThisProcess())
        .AddSingleton<PictureCache>()
        .AddSingleton<PictureDecoder>()
        .AddSingleton<ThumbnailMaker>()
        .AddSingleton<SearchTurns>()
        .AddSingleton<ITaskKind, ScanTask>()
        .AddSingleton<ITaskKind, ImportTask>()
        .AddRoles()
        .AddDownloads()
        .AddSingleton<WorkFolders>()
        .AddHostedService<WorkFolderSweeper>()
        .AddSingleton<KindDetection>()
        .AddSingleton<IProgramCheck, FfmpegCheck>()
        .AddFileDownloads()
        .AddFeeds()
        .AddYoutubeGrains()
        .AddSponsorBlock()
        .AddPodcasts()
        .AddLectures()
        .AddMaps()
        .AddMirrors()
        .AddGit()
        .AddApod()
        .AddWiki()
        .AddSingleton<IScanner, SeriesScanner>()
        .AddSingleton<IScanner, MovieScanner>()
        .AddSingleton<IScanner, DiscScanner>()
        .AddSingleton<IScanner, MusicScanner>()
        .AddPhotos()
        .AddStats()
        .AddSingleton<DropFolder>()
        .AddDemo();
}
