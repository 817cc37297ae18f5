using System.CommandLine;
using System.Text.Json;
using Lada.Web.Jobs;

namespace Lada.Silo.Commands;

/// <summary>The flags that adding and editing share.</summary>
internal static class SourceOptions
{
    public static readonly Option<string> Directory = new("--directory") { HelpName = "DIR", Description = "The folder in the archive" };

    public static readonly Option<string> Library = new("--library")
    {
        HelpName = "ID",
        Description = "The YouTube library to download into",
    };

    public static readonly Option<string> Schedule = new("--schedule")
    {
        HelpName = "WHEN",
        Description = "An interval such as 6h, a cron expression, or off",
    };

    public static readonly Option<string[]> Rule = new("--rule")
    {
        HelpName = "NAME=VALUE",
        Description = "Such as since=2024-01-01 or shorts=false; repeat it for more. An empty value is the default.",
    };

    public static readonly Option<bool> NoWait = new("--no-wait") { Description = "Return at once, and leave the work to the server" };

    public static OrderRequest Order(this ParseResult given) => new(
        Directory: given.GetValue(Directory),
        Schedule: given.GetValue(Schedule),
        Rules: Pairs(given.GetValue(Rule) ?? []),
        Library: given.GetValue(Library));

    public static Dictionary<string, JsonElement> Pairs(IEnumerable<string> typed) => typed
        .Select(pair => pair.Split('=', 2) is [var name, var value]
            ? (Name: name, Value: JsonSerializer.SerializeToElement(value))
            : throw new OperatorException($"\"{pair}\" must be written as NAME=VALUE."))
        .Reverse()
        .DistinctBy(pair => pair.Name)
        .ToDictionary();
}
