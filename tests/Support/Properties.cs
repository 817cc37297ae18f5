using CsCheck;

namespace Lada.Tests.Support;

internal static class Properties
{
    /// <summary>Any UTF-16 at all, with the characters that parsers trip over made common.</summary>
    public static readonly Gen<string> AwkwardText = Gen.String[
        Gen.Frequency((6, Gen.Char["ab Z09\n\r\t\0\"'\\/%#?&,:.-()[]{}<>éßİ’日本한\u0301\u2028\u0085"]), (1, Gen.Char)),
        0,
        60
    ];

    public static Gen<T> OneOf<T>(params T[] choices) => Gen.Int[0, choices.Length - 1].Select(index => choices[index]);

    /// <summary>The same cases on every run. CsCheck's own seed fixes only the first case, so each gets one of its own.</summary>
    public static void HoldsFor<T>(this Gen<T> cases, Action<T> property, uint count = 500)
    {
        for (uint i = 1; i <= count; i++)
        {
            cases.Sample(property, seed: new PCG(i, i * 0x9E3779B97F4A7C15).ToString(), iter: 1, threads: 1);
        }
    }

    /// <summary>For a property of what a parser accepts, which would also hold if the parser accepted nothing.</summary>
    /// <param name="parse">Gives the results of one case, or none if it is refused.</param>
    /// <param name="leastAccepted">So many of the cases must give a result.</param>
    public static void HoldsForAccepted<T, TResult>(
        this Gen<T> cases, Func<T, IEnumerable<TResult>> parse, Action<TResult> property, int leastAccepted, uint count = 500)
    {
        var accepted = 0;
        cases.HoldsFor(
            input =>
            {
                var results = parse(input).ToList();
                results.ForEach(property);
                if (results.Count > 0)
                {
                    accepted++;
                }
            },
            count);
        Assert.True(accepted >= leastAccepted, $"Only {accepted} of {count} cases were accepted, and {leastAccepted} are needed.");
    }
}
