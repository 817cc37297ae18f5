using System.Reflection;
using System.Text.Json.Nodes;
using Lada.Grains;
using Lada.Tests.Features.Podcasts;
using Microsoft.Extensions.DependencyInjection;
using Orleans.Storage;

namespace Lada.Tests.Platform.Database;

/// <summary>States/NAME.jsonl has a line for each form that a grain's state has had, the present one last. Never change a line.</summary>
[Collection(nameof(SharedLada))]
public class StoredStateTests(SharedLada shared)
{
    // A series' ticks go to the table user_state before any grain reads it. StoredFormatTests follows them there.
    private const string MovedByAMigration = "Marks";

    private static readonly Dictionary<string, Type> States = typeof(GrainServices).Assembly.GetTypes()
        .Where(type => type.IsSubclassOf(typeof(Grain)))
        .SelectMany(grain => grain.GetConstructors()[0].GetParameters())
        .Where(parameter => parameter.IsDefined(typeof(PersistentStateAttribute)))
        .ToDictionary(
            parameter => parameter.GetCustomAttribute<PersistentStateAttribute>()!.StateName,
            parameter => parameter.ParameterType.GenericTypeArguments[0]);

    public static TheoryData<string> Names => [.. States.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void Each_stored_form_loads_with_all_its_values_and_the_present_one_is_among_them(string name)
    {
        var samples = File.ReadAllLines(Path.Join(Checkout.Root, "tests/Platform/Database/States", $"{name}.jsonl"));
        Assert.All(samples, sample => Assert.Empty(Values(sample).Except(Values(Reload(name, sample)))));
        Assert.Empty(Values(Reload(name, samples[^1])).Except(Values(samples[^1])));
    }

    private static IEnumerable<string> Values(string json) =>
        JsonValues.Of(JsonNode.Parse(json)).Where(value => !value.Contains(MovedByAMigration, StringComparison.Ordinal));

    private static string Reload<TState>(IGrainStorageSerializer serializer, string stored) =>
        serializer.Serialize(serializer.Deserialize<TState>(BinaryData.FromString(stored))).ToString();

    private string Reload(string name, string stored) => (string)typeof(StoredStateTests)
        .GetMethod(nameof(Reload), BindingFlags.NonPublic | BindingFlags.Static)!
        .MakeGenericMethod(States[name])
        .Invoke(null, [shared.Lada.Services.GetRequiredService<IGrainStorageSerializer>(), stored])!;
}
