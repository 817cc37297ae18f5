using System.CommandLine;
using Lada.Silo.Settings;

namespace Lada.Silo.Commands;

/// <summary>The flags that stand for settings.</summary>
internal static class CommonOptions
{
    public static readonly Option<string> Data = new("--data")
    {
        HelpName = "DIR",
        Description = "Lada's own folder, for the database and the cache [default: ~/.local/share/lada]",
    };

    public static readonly Option<string> Archive = new("--archive")
    {
        HelpName = "DIR",
        Description = "The folder with your files [default: archive in the data folder]",
    };

    public static readonly Option<string> Urls = new("--urls")
    {
        HelpName = "URL",
        Description = $"Where Lada listens [default: {ListenAddress.Default.Url}]",
    };

    /// <summary>Adds arguments, options and subcommands.</summary>
    public static Command With(this Command command, params Symbol[] parts)
    {
        parts.OfType<Argument>().ToList().ForEach(command.Add);
        parts.OfType<Option>().ToList().ForEach(command.Add);
        parts.OfType<Command>().ToList().ForEach(command.Add);
        return command;
    }

    public static SettingSources Sources(this ParseResult given)
    {
        Option<string>[] options = [Data, Archive, Urls];
        var flags = options.ToDictionary(
            option => option.Name.TrimStart('-'),
            option => given.GetResult(option) is null ? null : given.GetValue(option));
        return new SettingSources(flags, Environment.GetEnvironmentVariables());
    }
}
