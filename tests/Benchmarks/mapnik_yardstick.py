"""Draws Lada's style from Lada's tables with Mapnik, as renderd would: a metatile, cut into png256 tiles.

Usage: mapnik_yardstick.py CHECKOUT DATABASE_FOLDER [PICTURE_FOLDER]. For each line "z x y" that it reads,
it renders that metatile and writes the tiles' total size. It leaves out the sea, so it has less to do than Lada.
"""
import json
import math
import sys
from pathlib import Path
from xml.etree.ElementTree import Element, SubElement, tostring

import mapnik

EDGE = 20037508.342789244
SIZE = 2048
MERCATOR = "+proj=merc +a=6378137 +b=6378137 +units=m"
FACES = {"regular": "Noto Sans Medium", "italic": "Noto Sans Medium Italic", "bold": "Noto Sans SemiBold"}

checkout, database = Path(sys.argv[1]), sys.argv[2]
packages = checkout / "src/node_modules"
style = json.loads((checkout / "src/Grains/Features/Maps/Styles/style.json").read_text())
palette = json.loads((checkout / "src/Grains/Features/Maps/Styles/osm.palette.json").read_text())


def add(parent, tag, text=None, **attributes):
    element = SubElement(parent, tag, {name.replace("_", "-"): str(value) for name, value in attributes.items() if value is not None})
    element.text = text
    return element


def at_zoom(stops, zoom):
    stops = sorted((int(key), value) for key, value in stops.items())
    low = next((stop for stop in reversed(stops) if stop[0] <= zoom), stops[0])
    high = next((stop for stop in stops if stop[0] >= zoom), stops[-1])
    return low[1] if low[0] == high[0] else low[1] * (high[1] / low[1]) ** ((zoom - low[0]) / (high[0] - low[0]))


def rule_for(parent, kinds, condition=""):
    rule = add(parent, "Rule")
    add(rule, "Filter", "(" + " or ".join(f"[kind] = '{kind}'" for kind in kinds) + ")" + condition)
    return rule


def add_layer(root, styles, query, **attributes):
    layer = add(root, "Layer", name=f"layer{len(root)}", srs=root.get("srs"), **attributes)
    for part in styles:
        if len(part):
            part.set("name", f"style{len(root)}")
            root.append(part)
            add(layer, "StyleName", part.get("name"))
    source = add(layer, "Datasource")
    settings = dict(type="postgis", host=database, user="lada", dbname="postgres", srid=3857, geometry_field="geom",
                    extent=f"{-EDGE},{-EDGE},{EDGE},{EDGE}", table=f"({query}) AS data")
    for name, value in settings.items():
        add(source, "Parameter", str(value), name=name)


def new_style():
    return Element("Style", {"filter-mode": "first"})


def select(columns, table, kinds, order):
    names = ", ".join(f"'{kind}'" for kind in kinds)
    return f"SELECT {columns}, geom FROM {table} AND geom && !bbox! AND kind IN ({names}) ORDER BY " + order.format(f"ARRAY[{names}]")


def add_line(rule, colour, width, dash=None, cap="round"):
    add(rule, "LineSymbolizer", stroke=colour, stroke_width=width, stroke_linejoin="round", stroke_linecap="butt" if dash else cap,
        stroke_dasharray=dash and ",".join(str(length * width) for length in dash))


def add_shapes(root, group, table, zoom):
    casings, bodies, by_level = new_style(), new_style(), group["stacking"] == "level"
    for rule in group["rules"]:
        casing, line, over = (
            rule[part] if part in rule and rule[part].get("from", 0) <= zoom else None for part in ("casing", "line", "over"))
        width = line and at_zoom(line["width"], zoom)
        edge = casing and at_zoom(casing["width"], zoom)
        if by_level and zoom >= 14:
            add_line(rule_for(casings, rule["kinds"], " and [way] = 1"), palette["bridge"],
                     width + 2 * max(0.8, 1.4 * (edge or 0)), cap="butt")
        if casing:
            wide = width + 2 * edge
            add_line(rule_for(casings, rule["kinds"], " and [way] = 2"), palette[casing["colour"]], wide, [4 / wide, 3 / wide])
            add_line(rule_for(casings, rule["kinds"]), palette[casing["colour"]], wide)
        body = rule_for(bodies, rule["kinds"])
        if "fill" in rule:
            add(body, "PolygonSymbolizer", fill=palette[rule["fill"]])
        if line:
            add_line(body, palette[line["colour"] if casing else line.get("thin", line["colour"])], width, line.get("dash"))
        if over:
            add_line(body, palette[over["colour"]], at_zoom(over["width"], zoom), over.get("dash"), "butt")
    order = "size DESC" if group["stacking"] == "size" else "level, array_position({}, kind)"
    query = select("kind, level, flags & 3 AS way", table, [kind for rule in group["rules"] for kind in rule["kinds"]], order)
    add_layer(root, [casings, bodies], query, **(dict(group_by="level", cache_features="true") if by_level else {}))


def add_text(parent, rule, zoom, field="name", **attributes):
    size, halo = at_zoom(rule.get("size", {0: 11}), zoom), rule.get("halo", "halo")
    wrap = dict(wrap_width=math.ceil(7.5 * size), wrap_before="true") if "placing" not in rule else {}
    add(parent, "TextSymbolizer", f"[{field}]", face_name=FACES[rule.get("face", "regular")], size=size, fill=palette[rule["colour"]],
        halo_fill=halo and palette[halo], halo_radius=halo and 1.3, margin=rule.get("room", 2), **wrap, **attributes)


def add_labels(root, table, zoom):
    rules = [rule for rule in style["labels"] if rule.get("from", 0) <= zoom <= rule.get("to", 20)]
    points, kinds = new_style(), []
    for rule in (rule for rule in rules if "placing" not in rule):
        kinds += [*rule.get("kinds", []), *rule.get("icons", {})]
        if "kinds" in rule:
            add_text(rule_for(points, rule["kinds"]), rule, zoom)
        for kind, icon in rule.get("icons", {}).items():
            part, size = rule_for(points, [kind]), rule.get("iconSize", 13)
            add(part, "MarkersSymbolizer", file=packages / f"@mapbox/maki/icons/{icon}.svg", width=size, fill=palette[rule["colour"]])
            if zoom >= rule.get("textFrom", 0):
                add_text(part, rule, zoom, dy=size / 2 + 4)
    query = select("kind, name", f"osm.labels WHERE min_zoom <= {zoom}", kinds, "array_position({}, kind), size DESC")
    add_layer(root, [points], query, buffer_size=128)

    for placing, wanted in (("shield", "ref IS NOT NULL"), ("along", "name IS NOT NULL"), ("arrow", "flags & 6 = 4")):
        lines, own = new_style(), [rule for rule in rules if rule.get("placing") == placing]
        for rule in own:
            part = rule_for(lines, rule["kinds"])
            if placing == "arrow":
                add(part, "MarkersSymbolizer", marker_type="arrow", placement="line", spacing=130, width=10, stroke_width=0, fill="#888")
            elif placing == "shield":
                add_text(part, rule, zoom, "ref", repeat_distance=260)
            else:
                add_text(part, rule, zoom, placement="line", spacing=340, repeat_distance=170, max_char_angle_delta=24)
        if own:
            kinds = [kind for rule in own for kind in rule["kinds"]]
            add_layer(root, [lines], select("kind, name, ref", f"{table} AND {wanted}", kinds, "array_position({}, kind)"))


def map_for(zoom):
    root = Element("Map", {"srs": MERCATOR, "background-color": palette["land"], "buffer-size": "28"})
    band = max(6, zoom + zoom % 2)
    table = f"osm.overview WHERE band = {band} AND min_zoom <= {zoom}" if zoom <= 12 else f"osm.shapes WHERE min_zoom <= {zoom}"
    for group in style["groups"][1:]:
        add_shapes(root, group, table, zoom)
    add_labels(root, table, zoom)
    loaded = mapnik.Map(SIZE, SIZE)
    mapnik.load_map_from_string(loaded, tostring(root, encoding="unicode"), True)
    return loaded


for face in ("500Medium", "500Medium_Italic", "600SemiBold"):
    mapnik.register_fonts(str(packages / "@expo-google-fonts/noto-sans" / face))

maps = {}
for request in sys.stdin:
    z, x, y = map(int, request.split())
    if z not in maps:
        maps[z] = map_for(z)
    side, picture = 2 * EDGE / 2 ** z, mapnik.Image(SIZE, SIZE)
    maps[z].zoom_to_box(mapnik.Box2d(x * side - EDGE, EDGE - (y + 8) * side, (x + 8) * side - EDGE, EDGE - y * side))
    mapnik.render(maps[z], picture)
    if len(sys.argv) > 3:
        picture.save(f"{sys.argv[3]}/mapnik-{z}.png")
    corners = [(left, top) for left in range(0, SIZE, 256) for top in range(0, SIZE, 256)]
    print(sum(len(picture.view(left, top, 256, 256).tostring("png256")) for left, top in corners), flush=True)
