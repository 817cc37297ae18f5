namespace Lada.Tests.Library.Items;

/// <summary>Does at random what people do to their files, and compares the library with a model that knows each file's work.</summary>
[Fast]
public class LibraryModelTests
{
    /// <summary>TEST_MODEL_SEEDS asks for a longer run.</summary>
    public static MatrixTheoryData<string, int> Runs => new(
        ["video/series", "video/movies", "audio/music", "photos", "youtube"],
        Enumerable.Range(1, int.TryParse(Environment.GetEnvironmentVariable("TEST_MODEL_SEEDS"), out var seeds) ? seeds : 1));

    [Theory, MemberData(nameof(Runs))]
    public async Task No_mark_is_lost_or_moves_to_another_work(string root, int seed)
    {
        await using var library = await ScannedLibrary.CreateAsync();
        var model = new LibraryModel(library, root, new Random(seed));
        try
        {
            await model.RunAsync(steps: 150);
        }
        catch
        {
            model.Log.ForEach(TestContext.Current.TestOutputHelper!.WriteLine);
            throw;
        }
    }
}
