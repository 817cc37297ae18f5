using System.Globalization;
using System.Text;
using HarfBuzzSharp;
using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Platform.Text;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>Distances are in font sizes, from the start of the baseline.</summary>
internal readonly record struct Glyph(Typeface Font, ushort Id, float X, float Y, float Advance);

/// <summary>One line of text, from left to right.</summary>
internal sealed record ShapedText(List<Glyph> Glyphs, float Width);

/// <summary>Splits text into runs of one font, script and direction, and has HarfBuzz shape each.</summary>
internal sealed class Shaper : IDisposable
{
    private readonly HarfBuzzSharp.Buffer buffer = new();
    private readonly Dictionary<(string, Styles.Face), ShapedText?> known = [];

    /// <summary>The first of its forms that the fonts can write; null if there is none.</summary>
    public string? Writable(Name? name, Styles.Face face) =>
        new[] { name?.Local, name?.Latin }.Select(text => Prose.Line(text, 120))
            .FirstOrDefault(text => text is not null && Shape(text, face) is not null);

    /// <returns>Null if no font has one of its letters.</returns>
    public ShapedText? Shape(string text, Styles.Face face)
    {
        if (!known.TryGetValue((text, face), out var shaped))
        {
            known[(text, face)] = shaped = Split(text, face) is { } runs ? Join(text, runs) : null;
        }

        return shaped;
    }

    public void Dispose() => buffer.Dispose();

    private static List<Run>? Split(string text, Styles.Face face)
    {
        var (runs, at) = (new List<Run>(), 0);
        foreach (var letter in text.EnumerateRunes())
        {
            var last = runs.LastOrDefault();
            var isInvisible = Rune.GetUnicodeCategory(letter) == UnicodeCategory.Format;
            if ((isInvisible && last is not null ? last.Font : Fonts.For(letter, face, last?.Font)) is not { } font)
            {
                return null;
            }

            // Spaces and marks go with what is before them. Digits read from the left in every script.
            var script = Rune.IsLetter(letter) ? (letter.IsAscii ? Script.Latin : UnicodeFunctions.Default.GetScript(letter.Value))
                : Rune.IsDigit(letter) && last?.IsRightToLeft != false ? Script.Common
                : last?.Script ?? Script.Common;
            if (last is not null && last.Font == font && last.Script.Equals(script))
            {
                last.Length += letter.Utf16SequenceLength;
            }
            else
            {
                runs.Add(new Run(font, script, at) { Length = letter.Utf16SequenceLength });
            }

            at += letter.Utf16SequenceLength;
        }

        return runs.Exists(run => run.IsRightToLeft) ? InVisualOrder(text, runs) : runs;
    }

    // Enough of Unicode's bidirectional rules for a name: its first letter gives its direction, and a stretch in the other
    // direction is turned as a whole. The spaces at the end of such a stretch belong to the text around it.
    private static List<Run> InVisualOrder(string text, List<Run> runs)
    {
        var isRightToLeft = runs.Find(run => !run.Script.Equals(Script.Common))!.IsRightToLeft;
        var stretches = new List<List<Run>>();
        foreach (var (index, run) in runs.Index())
        {
            var isTurned = run.IsRightToLeft != isRightToLeft || (run.Script.Equals(Script.Common) && index > 0);
            if (isTurned && stretches is [.., [var opener, ..] open] && opener.IsRightToLeft != isRightToLeft)
            {
                open.Insert(isRightToLeft ? open.Count : 0, run);
            }
            else
            {
                stretches.Add([run]);
            }
        }

        var ordered = new List<Run>();
        foreach (var stretch in stretches)
        {
            var last = stretch.MaxBy(run => run.Start)!;
            var hasSpace = last.IsRightToLeft != isRightToLeft && last.Length > 1 && text[last.Start + last.Length - 1] == ' ';
            last.Length -= hasSpace ? 1 : 0;
            Run[] space = hasSpace ? [new Run(last.Font, Script.Common, last.Start + last.Length) { Length = 1 }] : [];
            ordered.InsertRange(isRightToLeft ? 0 : ordered.Count, isRightToLeft ? [.. space, .. stretch] : [.. stretch, .. space]);
        }

        return ordered;
    }

    private ShapedText Join(string text, List<Run> runs)
    {
        const float Unit = 1f / Typeface.Units;
        var (glyphs, x) = (new List<Glyph>(text.Length), 0f);
        foreach (var run in runs)
        {
            buffer.ClearContents();
            buffer.AddUtf16(text, run.Start, run.Length);
            (buffer.Script, buffer.Direction) = (run.Script, run.IsRightToLeft ? Direction.RightToLeft : Direction.LeftToRight);
            run.Font.Shaping.Shape(buffer);
            var infos = buffer.GetGlyphInfoSpan();
            var positions = buffer.GetGlyphPositionSpan();
            for (var i = 0; i < infos.Length; i++)
            {
                var place = positions[i];
                glyphs.Add(new Glyph(
                    run.Font, (ushort)infos[i].Codepoint, x + (place.XOffset * Unit), -place.YOffset * Unit, place.XAdvance * Unit));
                x += place.XAdvance * Unit;
            }
        }

        return new ShapedText(glyphs, x);
    }

    private sealed record Run(Typeface Font, Script Script, int Start)
    {
        public int Length { get; set; }

        public bool IsRightToLeft { get; } = Script.HorizontalDirection == Direction.RightToLeft;
    }
}
