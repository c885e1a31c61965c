"""Constructions and motifs, as the text of a link."""

import math

EVERY_KIND = (
    "P@0:0,0.1,0.2;Q@1:0,-0.1,0.05;R@1:2;S@1:1,0.2,0.1;a@segment,P,Q;b@line,R,S;c@polygon,P,Q,S,R;d@circle,P,R;"
    "e@horocycle,Q,S;f@equidistant,b,P;g@perpendicular,a,S;h@parallels,g,R;P'@reflected,P,b;Q'@rotated,Q,P,70;"
    "R'@translated,R,P,Q;i@polygon,P',Q',R'"
)


def many_objects(count):
    """So many curves of all kinds, on points round the root."""
    kinds = ["line", "segment", "circle", "polygon", "horocycle", "equidistant", "perpendicular", "parallels"]
    items = [
        f"P{at}@0:0,{0.02 * at * math.cos(at):.3f},{0.02 * at * math.sin(at):.3f}" for at in range(count // 2)
    ]
    for at in range(count):
        kind, points = (
            kinds[at % len(kinds)],
            [f"P{(at + step) % (count // 2)}" for step in (0, 2 + at // 25, 7)],
        )
        parts = (
            [f"c{at - at % len(kinds)}", points[0]]
            if kind in kinds[5:]
            else points[: 3 if kind == "polygon" else 2]
        )
        items.append(f"c{at}@{kind},{','.join(parts)}")
    return ";".join(items)


def wavy_motif(strokes, points):
    """So many wavy lines across the fundamental triangle, with so many points each."""
    colors = ["red", "blue", "green", "yellow"]
    return ";".join(
        f"{colors[stroke % 4]}@"
        + ",".join(
            f"{150 + 800 * at // points},{round(1000 * (stroke + 0.5) / strokes + 150 * math.sin(at / 4))}"
            for at in range(points)
        )
        for stroke in range(strokes)
    )
