using Lada.Grains.Features.Youtube;

namespace Lada.Web.Youtube;

internal sealed record VideoGrid(List<VideoCard> Videos, bool ShowsChannel = true);
