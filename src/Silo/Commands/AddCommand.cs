using System.CommandLine;
using Lada.Grains.Library.Detecting;
using Lada.Web.Jobs;
using Lada.Web.Platform.Api;

namespace Lada.Silo.Commands;

internal static class AddCommand
{
    private static readonly Argument<string> Kind = new("KIND")
    {
        Description = "youtube, podcast, lecture, osm, rsync, http-mirror, git or apod to subscribe; video or file for one download. "
            + "Leave it out, and Lada works it out.",
    };

    private static readonly Argument<string?> Url = new("URL")
    {
        Description = "Or - to read it from the standard input, if it holds a login",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public static Command Create() =>
        ServerClient
            .Command("add", "Have the running Lada subscribe to a source, or download one thing.", RunAsync)
            .With(Kind, Url, SourceOptions.Directory, SourceOptions.Library, SourceOptions.Schedule)
            .With(SourceOptions.Rule, SourceOptions.NoWait);

    private static async Task<string> DetectKindAsync(ServerClient server, string? url, CancellationToken cancel)
    {
        var detected = await server.PostAsync<DetectedKind>("/api/kinds/detect", cancel, new DetectionRequest(url));
        return detected.Kind
            ?? throw new OperatorException($"Lada cannot tell what this address is; name its KIND. {detected.Problem}".TrimEnd());
    }

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var kinds = (await server.GetAsync<ApiList<ApiKind>>("/api/kinds", cancel)).Items;
        ApiKind? KindNamed(string? name) => kinds.Find(known => known.Name.Equals(name, StringComparison.OrdinalIgnoreCase));

        // A single argument is the address.
        var hasKind = given.GetValue(Url) is not null;
        if (!hasKind && KindNamed(given.GetValue(Kind)) is { } alone)
        {
            throw new OperatorException($"The address is missing: lada add {alone.Name} URL");
        }

        var typed = hasKind ? given.GetValue(Url) : given.GetValue(Kind);
        var url = typed is "-" ? await Console.In.ReadLineAsync(cancel) : typed;
        var kind = KindNamed(hasKind ? given.GetValue(Kind) : await DetectKindAsync(server, url, cancel))
            ?? throw new OperatorException($"KIND must be one of: {string.Join(", ", kinds.Select(known => known.Name))}.");
        var request = given.Order() with { Kind = kind.Name, Url = url };
        string? task;
        if (kind.IsSource)
        {
            var source = await server.PostAsync<ApiSource>("/api/sources", cancel, request);
            Console.WriteLine($"Source {source.Id}: {source.Url}");
            task = source.LastSync?.Id;
        }
        else
        {
            task = (await server.PostAsync<StartedTask>("/api/downloads", cancel, request)).Task;
        }

        // A source is added whether or not its site answers today.
        await (task is null ? Task.CompletedTask : TaskFollower.FollowAsync(server, task, given, cancel, leavesWhenHeldUp: kind.IsSource));
    }
}
