using CsCheck;

namespace Lada.Tests.Library.Media;

internal enum MutationKind
{
    FlipBit,
    SetByte,
    HugeNumber,
    Zeros,
    Cut,
    Remove,
    CopyOver,
}

/// <summary>One piece of damage to a file.</summary>
/// <param name="Place">From 0 to 1. Places near both ends are favoured, because headers lie there.</param>
internal sealed record Mutation(MutationKind Kind, double Place, bool IsFromEnd, int Value)
{
    private static readonly byte[][] HugeNumbers =
    [
        [0xFF, 0xFF, 0xFF, 0xFF],
        [0x7F, 0xFF, 0xFF, 0xFF],
        [0xFF, 0xFF, 0xFF, 0x7F],
        [0x7F, 0x7F, 0x7F, 0x7F],
        [0x01, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFE],
        [0x7F, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF, 0xFF],
        [0x80, 0, 0, 0, 0, 0, 0, 0],
        [0, 0, 0, 1],
    ];

    // A change of length mostly ends the reading at once, so changes in place are more common.
    public static Gen<Mutation> Any => Gen.Select(
        Gen.Frequency(
            (6, Gen.Const(MutationKind.FlipBit)),
            (4, Gen.Const(MutationKind.SetByte)),
            (4, Gen.Const(MutationKind.HugeNumber)),
            (2, Gen.Const(MutationKind.Zeros)),
            (2, Gen.Const(MutationKind.CopyOver)),
            (1, Gen.Const(MutationKind.Cut)),
            (1, Gen.Const(MutationKind.Remove))),
        Gen.Int[0, 999_999],
        Gen.Bool,
        Gen.Int[0, 65_535],
        (kind, place, isFromEnd, value) => new Mutation(kind, place / 1e6, isFromEnd, value));

    /// <summary>It may change the bytes that it is given.</summary>
    public byte[] Apply(byte[] content)
    {
        if (content.Length == 0)
        {
            return content;
        }

        var distance = (int)(Math.Pow(Place, 3) * content.Length);
        var at = IsFromEnd ? content.Length - 1 - distance : distance;
        var length = Math.Min(1 + (Value % 32), content.Length - at);
        switch (Kind)
        {
            case MutationKind.FlipBit:
                content[at] ^= (byte)(1 << (Value % 8));
                break;
            case MutationKind.SetByte:
                content[at] = (byte)Value;
                break;
            case MutationKind.HugeNumber:
                HugeNumbers[Value % HugeNumbers.Length].AsSpan().TryCopyTo(content.AsSpan(at));
                break;
            case MutationKind.Zeros:
                content.AsSpan(at, length).Clear();
                break;
            case MutationKind.CopyOver:
                content.AsSpan(at, length).TryCopyTo(content.AsSpan(Value / 32 % content.Length));
                break;
            case MutationKind.Cut:
                return content[..at];
            case MutationKind.Remove:
                return [.. content.AsSpan(0, at), .. content.AsSpan(at + length)];
        }

        return content;
    }
}
