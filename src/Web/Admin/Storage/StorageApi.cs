using System.ComponentModel;
using Lada.Grains.Library.Storage;
using Lada.Grains.Library.Upstream;
using Lada.Grains.Platform.Database;
using Lada.Web.Library.Items;
using Lada.Web.Platform.Api;

namespace Lada.Web.Admin.Storage;

// These shapes are promised to scripts, so they are kept apart from the records that pages use. What is unknown is null.
internal sealed class ApiStorage(DiskSurvey survey, Paged<ParentSize> largest)
{
    public List<ApiDisk> Disks => survey.Disks.ConvertAll(disk => new ApiDisk(disk));

    [Description("The libraries whose disk is absent or does not answer.")]
    public List<ApiRootSize> Unreachable => survey.Unreachable.ConvertAll(root => new ApiRootSize(root));

    [Description("The channels, podcasts and series. The limit and the offset apply to these.")]
    public ApiList<ApiParentSize> Largest => largest.ToApi(parent => new ApiParentSize(parent));
}

internal sealed class ApiDisk(DiskUse disk)
{
    [Description("One of the archive's folders that lie on it.")]
    public string Folder => disk.Folder;

    public long TotalBytes => disk.TotalBytes;

    public long UsedBytes => disk.UsedBytes;

    public long FreeBytes => disk.FreeBytes;

    [Description("Downloads stop when no more than this is free.")]
    public long ReserveBytes => disk.ReserveBytes;

    [Description(ApiRootSize.GrowthField)]
    public long? GrowthBytes => disk.Growth?.Bytes;

    public Outlook Outlook => disk.Forecast.Outlook;

    [Description("Set only while the outlook is \"filling\".")]
    public int? DaysUntilFull => disk.Forecast.DaysLeft;

    [Description("With the archive's other folders, such as the mirrors.")]
    public List<ApiRootSize> Libraries => disk.Roots.ConvertAll(root => new ApiRootSize(root));
}

internal sealed class ApiRootSize(RootOnDisk root)
{
    public const string GrowthField = "In the last 30 days, without one-off changes.";

    [Description("Null for a folder that is no library.")]
    public string? Id => root.Library?.Id;

    public string Name => root.Name;

    public string Folder => root.Use.Folder;

    public long? Bytes => root.Size.Bytes;

    [Description(GrowthField)]
    public long? GrowthBytes => root.Size.Growth?.Bytes;
}

internal sealed class ApiParentSize(ParentSize parent)
{
    [Description("\"youtube\", \"podcasts\", \"radio\", \"series\" or \"lectures\".")]
    public string Library => parent.Library;

    [Description("The id of a channel or a series, or the folder of a podcast.")]
    public string Parent => parent.Parent;

    public string Title => parent.Title;

    public int ItemCount => parent.Items;

    public long Bytes => parent.Bytes;
}

internal sealed class ApiOnlyHere(OnlyHereList list)
{
    public List<ApiOnlyHereItem> Items => list.Items.Items.ConvertAll(item => new ApiOnlyHereItem(item));

    public int Total => list.Items.Total;

    [Description("Of all of them, without their sidecars.")]
    public long Bytes => list.Bytes;

    [Description("How many others their sites have shown in the last 45 days.")]
    public int StillUpstream => list.StillUpstream;

    [Description("How many videos, episodes and lectures are not known either way.")]
    public int Unknown => list.Unknown;
}

internal sealed class ApiOnlyHereItem(OnlyHereItem item)
{
    [Description(ItemApi.ItemField)]
    public string Item => item.Id;

    public string Kind => item.Kind;

    public string Title => item.Title;

    public string Parent => item.Parent.Parent;

    public string ParentTitle => item.Parent.Title;

    public long Bytes => item.Bytes;
}
