"""Filled faces, patterns and constructions, in Chromium without a graphics card."""

from urllib.parse import urlencode

from playwright.sync_api import sync_playwright

from benchmarks.explorer import PROBES, frames
from support import browsers
from support.drawings import many_objects, wavy_motif
from support.server import serving
from support.visitor import Visitor

MOTIF = {"tiles": "faces", "color": "none", "motif": wavy_motif(5, 40)}
OBJECTS = {"grid": "{5,4}", "tiles": "faces", "view": "0,0,0,1", "construction": many_objects(50)}
SCENES = [
    ("the first screen", {}, 0j, 17),
    ("faces of t{3,7}", {"grid": "t{3,7}", "tiles": "faces"}, 0j, 17),
    ("faces of sr{7,3} at ring 1,000", {"grid": "sr{7,3}", "tiles": "faces", "at": "1000:7"}, 0j, 17),
    ("faces in the band", {"grid": "{6,4}", "color": "checker", "model": "band"}, 0j, 17),
    ("faces on the hyperboloid", {"grid": "{6,4}", "color": "checker", "model": "hyperboloid"}, 0j, 17),
    ("a motif of 200 points on {6,4}", {"grid": "{6,4}", **MOTIF}, 0j, 33),
    ("the same on {7,3}", {"grid": "{7,3}", **MOTIF}, 0j, 33),
    ("50 constructed objects", OBJECTS, -0.3 - 0.5j, 33),
    ("one of their points", OBJECTS, 0j, 33),
]


def figures():
    with sync_playwright() as playwright, serving("--port", "0") as server:
        browser = browsers.launch_chromium(playwright)
        for name, query, start, target in SCENES:
            visitor = Visitor(browser, f"{server.url}?{urlencode(query)}", script=PROBES)
            visitor.settle()
            yield from frames(visitor, name, 200, start, target)
            visitor.context.close()
