using System.CommandLine;
using Lada.Grains.Jobs;
using Lada.Grains.Jobs.Queue;
using Lada.Grains.Platform.Text;

namespace Lada.Silo.Commands;

internal static class QueueCommand
{
    private static readonly Argument<string[]> Changes = new("CHANGE")
    {
        Description = "pause, resume, atOnce=N, perHost=N, bandwidth=2MB, quietHours=18:00-23:00 or gaps=youtube.com=20s",
        Arity = ArgumentArity.ZeroOrMore,
    };

    public static Command Create() => ServerClient.Command("queue", "Show or change the download queue's limits.", RunAsync).With(Changes);

    private static async Task RunAsync(ServerClient server, ParseResult given, CancellationToken cancel)
    {
        var changes = SourceOptions.Pairs((given.GetValue(Changes) ?? []).Select(change => change switch
        {
            "pause" => "paused=true",
            "resume" => "paused=false",
            _ => change,
        }));
        var queue = await (changes.Count == 0
            ? server.GetAsync<QueueOverview>("/api/queue", cancel)
            : server.SendAsync<QueueOverview>(HttpMethod.Patch, "/api/queue", changes, cancel));
        var limits = queue.Settings;
        var bandwidth = limits.Bandwidth > 0 ? $"{Formats.Size(limits.Bandwidth)}/s" : "off";
        Console.WriteLine($"{queue.Running:N0} running, {queue.Queued:N0} waiting, {queue.Failed:N0} failed. {queue.Halt}".TrimEnd());
        Console.WriteLine(
            $"atOnce={limits.AtOnce}  perHost={limits.PerHost}  bandwidth={bandwidth}  quietHours={limits.QuietHours ?? "off"}");
        Console.WriteLine($"gaps={limits.Gaps ?? HostGaps.Default}");
        foreach (var held in queue.HeldHosts)
        {
            Console.WriteLine($"{held.Host} is left alone until {held.Until.ToLocalTime():HH:mm}. {held.Reason}");
        }
    }
}
