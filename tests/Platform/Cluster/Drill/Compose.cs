using System.Text.Json;
using System.Text.RegularExpressions;

namespace Lada.Tests.Platform.Cluster.Drill;

/// <summary>deploy/compose.yaml as docker-compose resolves it, with the settings that the Dockerfile gives its image.</summary>
internal sealed partial class Compose(JsonElement file)
{
    private const string AsJson =
        """
        yaml=$(docker-compose --env-file "$0" -f "$1" config) &&
        printf %s "$yaml" | /usr/bin/python3 -c 'import json, sys, yaml; json.dump(yaml.safe_load(sys.stdin), sys.stdout)'
        """;

    public static string Dockerfile => Read("Dockerfile");

    public JsonElement File => file;

    public JsonElement this[string service] => file.GetProperty("services").GetProperty(service);

    public static string PathOf(string name) => Path.Join(Checkout.Root, "deploy", name);

    public static string Read(string name) => System.IO.File.ReadAllText(PathOf(name));

    /// <param name="lines">What an operator adds to env.example.</param>
    public static async Task<Compose> ResolveAsync(TempFolder folder, params string[] lines)
    {
        await System.IO.File.WriteAllLinesAsync(folder[".env"], [Read("env.example"), .. lines]);
        var json = await Shell.RunAsync("env", "-i", "PATH=/usr/bin:/bin", "sh", "-c", AsJson, folder[".env"], PathOf("compose.yaml"));
        return new Compose(JsonElement.Parse(json));
    }

    public Dictionary<string, string> EnvironmentOf(string service)
    {
        var settings = ImageSetting().Matches(Dockerfile).ToDictionary(line => line.Groups[1].Value, line => line.Groups[2].Value);
        foreach (var setting in this[service].GetProperty("environment").EnumerateObject())
        {
            settings[setting.Name] = setting.Value.ToString();
        }

        return settings;
    }

    public string[] NetworksOf(string service) =>
        [.. this[service].GetProperty("networks").EnumerateObject().Select(network => network.Name)];

    public bool ReachesTheInternet(string service) =>
        NetworksOf(service).Any(network => !file.GetProperty("networks").GetProperty(network).TryGetProperty("internal", out _));

    public bool WritesTheArchive(string service) =>
        this[service].GetProperty("volumes").EnumerateArray()
            .Any(volume => volume.GetString()!.EndsWith(":/archive:rw", StringComparison.Ordinal));

    [GeneratedRegex(@"\b(LADA_\w+)=(\S+)")]
    private static partial Regex ImageSetting();
}
