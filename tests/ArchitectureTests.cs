using System.Reflection;
using ArchUnitNET.Domain.Extensions;
using ArchUnitNET.Loader;
using Lada.Grains;
using Lada.Grains.Platform.Database;
using Lada.Silo;
using Lada.Web;

namespace Lada.Tests;

public class ArchitectureTests
{
    private static readonly Assembly GrainsAssembly = typeof(GrainServices).Assembly;
    private static readonly Assembly WebAssembly = typeof(LadaWeb).Assembly;
    private static readonly Assembly[] Product = [GrainsAssembly, WebAssembly, typeof(OperatorException).Assembly];

    // Any other folder is a feature.
    private static readonly string[] Foundations =
    [
        "Access", "Admin", "Api", "Archive", "Backups", "Catalogue", "Demo", "Downloads", "Feeds", "Files", "Imports", "Outbound",
        "Pictures", "Playback", "Players", "Programs", "Proxy", "Roles", "Shell", "Storage", "Tasks", "Text", "Words",
    ];

    [Fact, Fast]
    public void Grains_know_nothing_of_the_web() =>
        Assert.DoesNotContain(GrainsAssembly.GetReferencedAssemblies(), name =>
            name.Name is "lada" or "Lada.Web" || name.Name!.StartsWith("Microsoft.AspNetCore", StringComparison.Ordinal));

    [Fact, Fast]
    public void The_web_holds_no_sql() =>
        Assert.DoesNotContain(WebAssembly.GetReferencedAssemblies(), name => name.Name is "lada" or "Npgsql" or "Dapper");

    [Fact]
    public void What_the_features_stand_on_names_no_feature()
    {
        static string? FolderOf(ArchUnitNET.Domain.IType type) =>
            type.Namespace?.FullName.Split('.') is ["Lada", "Grains" or "Web", var folder, ..] ? folder : null;

        // A cached model would stay as 300 MB, which each silo's start would have the collector walk twice.
        var types = new ArchLoader().WithoutArchitectureCache().LoadAssemblies(GrainsAssembly, WebAssembly).Build().Types;
        var uses = types.SelectMany(type => type.GetTypeDependencies().Select(target => (From: type, To: target))).ToList();
        Assert.Contains(uses, use => FolderOf(use.From) == "Youtube" && FolderOf(use.To) == "Archive");
        Assert.Empty(
            uses.Where(use =>
                    Foundations.Contains(FolderOf(use.From)) && FolderOf(use.To) is { } folder && !Foundations.Contains(folder))
                .Select(use => $"{use.From} uses {use.To}"));
        Assert.DoesNotContain(uses, use =>
            use.From.Assembly.Name.StartsWith("Lada.Web", StringComparison.Ordinal) && use.To.FullName == typeof(Sql).FullName);
    }

    [Fact, Fast]
    public void Grains_are_addressed_in_one_place()
    {
        var sources = Directory.EnumerateFiles(Path.Join(Checkout.Root, "src"), "*.cs*", SearchOption.AllDirectories);
        Assert.Equal(
            ["GrainKeys.cs"],
            sources.Where(file => File.ReadAllText(file).Contains("GetGrain<", StringComparison.Ordinal)).Select(Path.GetFileName));
    }

    [Fact, Fast]
    public void Every_name_that_is_stored_or_sent_is_pinned_and_unique()
    {
        var types = GrainsAssembly
            .GetTypes()
            .Where(type => type.Namespace?.StartsWith("Lada", StringComparison.Ordinal) == true)
            .ToList();
        var grains = types.FindAll(type => type.IsSubclassOf(typeof(Grain)));
        var interfaces = types.FindAll(type => type.IsInterface && type.IsAssignableTo(typeof(IGrain)));
        MemberInfo[] sent =
        [
            .. interfaces,
            .. interfaces.SelectMany(type => type.GetMethods()),
            .. types.Where(type => type.IsDefined(typeof(GenerateSerializerAttribute))),
        ];
        Assert.DoesNotContain(grains, grain => !grain.IsDefined(typeof(GrainTypeAttribute)));
        Assert.DoesNotContain(sent, member => !member.IsDefined(typeof(AliasAttribute)));

        var states = grains
            .SelectMany(grain => grain.GetConstructors()[0].GetParameters())
            .Select(parameter => parameter.GetCustomAttribute<PersistentStateAttribute>()?.StateName);
        Assert.Equal(
            [
                "account", "account-list", "download-queue", "movie-tags", "playlist", "playlist-index", "recent-series", "scan", "series",
                "source", "source-list", "task", "task-list", "typing",
            ],
            states.OfType<string>().Order(StringComparer.Ordinal));
    }

    [Fact, Fast]
    public void No_type_is_promised_to_other_programs() =>
        Assert.Empty(
            Product
                .SelectMany(assembly => assembly.GetExportedTypes())
                .Where(type => type.Namespace?.StartsWith("Lada", StringComparison.Ordinal) == true)
                .Select(type => type.FullName));
}
