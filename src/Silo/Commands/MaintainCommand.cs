using System.CommandLine;
using System.Globalization;
using Lada.Web.Features.Youtube;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

internal static class MaintainCommand
{
    private static readonly Argument<string> Chore = new("CHORE")
    {
        Description = "refresh (metadata), playlists, copies (1080p) or comments",
    };

    private static readonly Option<string> Channel = new("--channel") { HelpName = "ID", Description = "Only for this channel" };
    private static readonly Option<string> Video = new("--video") { HelpName = "ID", Description = "Only for this video" };
    private static readonly Option<string> Limit = new("--limit") { HelpName = "NUMBER", Description = "The most comments for a video" };

    public static Command Create() => ServerClient.Command("maintain", "Have the running Lada ask about archived videos again.", RunAsync)
        .With(Chore, Channel, Video, Limit, SourceOptions.NoWait);

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var limit = ReadLimit(given.GetValue(Limit));
        var request = new ChoreRequest(given.GetValue(Chore), given.GetValue(Channel), given.GetValue(Video), limit);
        var started = await server.PostAsync<StartedTask>("/api/youtube/maintenance", cancel, request);
        await TaskFollower.FollowAsync(server, started.Task, given, cancel);
    }

    private static int? ReadLimit(string? typed)
    {
        if (typed is null)
        {
            return null;
        }

        return int.TryParse(typed, CultureInfo.InvariantCulture, out var limit)
            ? limit
            : throw new OperatorException("--limit must be a number, such as 500.");
    }
}
