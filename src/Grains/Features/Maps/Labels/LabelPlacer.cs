using Lada.Grains.Features.Maps.Drawing;
using Lada.Grains.Features.Maps.Styles;
using SkiaSharp;

namespace Lada.Grains.Features.Maps.Labels;

/// <summary>
/// Decides which labels a metatile has. Most are placed greedily, by rank. But two metatiles must agree on a label across
/// their edge, and a greedy choice can depend on things far away. So such a label goes first, by a rule that needs only its
/// surroundings: it shows if no label of higher rank would overlap it, whether or not that one is shown.
/// </summary>
internal static class LabelPlacer
{
    private const int SameNameApart = 70;

    public static List<Label> Place(Scene scene, MapStyle style, Layer layer)
    {
        using var shaper = new Shaper();
        var (view, occupancy) = (scene.View, new Occupancy(scene.View.Size));
        var rules = style.Labels.FindAll(rule => rule.From <= view.Zoom && view.Zoom <= rule.To && layer[rule.Colour] is not null);
        var candidates = PointCandidates(scene, rules, new PointLabels(shaper, view));

        var picture = SKRectI.Create(view.Size, view.Size);
        foreach (var (rank, forms) in candidates.Index().Where(entry => CrossesEdge(entry.Item[0], picture)))
        {
            var rivals = candidates.Take(rank).Select(other => other[0]);
            if (forms.Find(form => !rivals.Any(rival => Overlap(form, rival))) is { } form)
            {
                occupancy.Add(form);
            }
        }

        var inside = candidates.Where(forms => forms[0].Boxes.TrueForAll(picture.Contains))
            .ToLookup(forms => forms[0].Rule, ReferenceEqualityComparer.Instance);
        var (lines, shapes) =
            (new LineLabels(shaper, occupancy), scene.Shapes.Where(shape => shape.Size == 0).ToLookup(shape => shape.Kind));
        foreach (var rule in rules)
        {
            if (rule.Placing != Placing.Point)
            {
                lines.Place(rule.Kinds.SelectMany(kind => shapes[kind]), rule, rule.Size.At(view.Zoom));
            }

            foreach (var forms in inside[rule])
            {
                // The same house number twice is two houses.
                _ = forms.Exists(form => occupancy.TryAdd(form, form.Text?.Length > 4 ? SameNameApart : 0));
            }
        }

        return occupancy.Labels;
    }

    private static List<List<Label>> PointCandidates(Scene scene, List<LabelRule> rules, PointLabels points)
    {
        var reach = SKRectI.Inflate(SKRectI.Create(scene.View.Size, scene.View.Size), PointLabels.Margin, PointLabels.Margin);
        var spots = scene.Spots.Where(spot => reach.Contains(spot.At)).ToLookup(spot => spot.Kind);
        return
        [
            .. from rule in rules
               where rule.Placing == Placing.Point
               let size = rule.Size.At(scene.View.Zoom)
               from spot in rule.Kinds.Concat(rule.Icons.Keys).SelectMany(kind => spots[kind]).OrderBy(spot => (-spot.Size, spot.Id))
               let forms = points.Forms(spot, rule, size)
               where forms.Count > 0
               select forms,
        ];
    }

    private static bool CrossesEdge(Label label, SKRectI picture) =>
        !label.Boxes.TrueForAll(picture.Contains) && label.Boxes.Aggregate(SKRectI.Union).IntersectsWith(picture);

    private static bool Overlap(Label label, Label rival)
    {
        foreach (var box in label.Boxes)
        {
            foreach (var other in rival.Boxes)
            {
                if (SKRectI.Inflate(box, label.Rule.Room, label.Rule.Room).IntersectsWith(other))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
