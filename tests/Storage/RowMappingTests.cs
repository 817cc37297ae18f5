using System.Runtime.CompilerServices;
using System.Runtime.Loader;
using Dapper;
using Lada.Grains.Storage;

namespace Lada.Tests.Storage;

public class RowMappingTests
{
    [Fact]
    public void Columns_are_mapped_on_a_silo_whose_first_work_is_a_scan()
    {
        // The setting is Dapper's static one, so this needs copies of both assemblies that no other test has used.
        var fresh = new AssemblyLoadContext("A new silo", isCollectible: true);
        var dapper = fresh.LoadFromAssemblyPath(typeof(DefaultTypeMap).Assembly.Location);
        RuntimeHelpers.RunModuleConstructor(fresh.LoadFromAssemblyPath(typeof(Sql).Assembly.Location).ManifestModule.ModuleHandle);

        var setting = dapper.GetType(typeof(DefaultTypeMap).FullName!)!.GetProperty(nameof(DefaultTypeMap.MatchNamesWithUnderscores))!;
        Assert.Equal(true, setting.GetValue(null));
    }
}
