namespace Lada.Grains.Platform.Database;

/// <summary>Which part of a list is wanted.</summary>
[GenerateSerializer, Immutable, Alias("window")]
internal readonly record struct Window(int Offset, int Limit)
{
    public static readonly Window Everything = new(0, int.MaxValue);

    public Paged<T> Over<T>(IReadOnlyCollection<T> all) => new([.. all.Skip(Offset).Take(Limit)], all.Count);

    public T[] Of<T>(T[] all) => all[Math.Min(Offset, all.Length)..(int)Math.Min((long)Offset + Limit, all.Length)];
}

/// <param name="TotalIsExact">False when counting would cost more than the page itself; the total is then a lower bound.</param>
[GenerateSerializer, Immutable, Alias("paged`1")]
internal sealed record Paged<T>(List<T> Items, int Total, bool TotalIsExact = true);
