using Lada.Grains.Features.Youtube;

namespace Lada.Web.Features.Youtube;

internal sealed record VideoGrid(List<VideoCard> Videos, bool ShowsChannel = true);
