namespace Lada.Benchmarks;

/// <summary>Invented words with the frequencies of real ones: the nth most common is used 1/n as often as the first.</summary>
internal static class Language
{
    private const int Size = 50_000;

    private static readonly string[] Words = Invent();

    public static string Commonest => Words[0];

    public static string Word(Random random) => Words[(int)Math.Pow(Size, random.NextDouble()) - 1];

    public static string Text(Random random, int words) => string.Join(' ', Enumerable.Range(0, words).Select(_ => Word(random)));

    public static string Title(Random random, int words) =>
        Text(random, words) is var text ? char.ToUpperInvariant(text[0]) + text[1..] : "";

    public static string Code(Random random, int length) =>
        new(random.GetItems("ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789-_".AsSpan(), length));

    // Common words are short.
    private static string[] Invent()
    {
        var starts = "b br c ch d f g gr h k l m n p pl r s st t tr v w".Split(' ');
        var ends = "a an ar e el en er es i in is o on or ou u ul a e i o é".Split(' ');
        var random = new Random(1);
        var words = new HashSet<string>();
        while (words.Count < Size)
        {
            var syllables = words.Count < 60 ? 1 : words.Count < 3_000 ? 2 : random.Next(2, 5);
            words.Add(
                string.Concat(
                    Enumerable
                        .Range(0, syllables)
                        .Select(_ => starts[random.Next(starts.Length)] + ends[random.Next(ends.Length)])));
        }

        return [.. words];
    }
}
