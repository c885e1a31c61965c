"""Makes the pictures of the manual with the product itself, in the folder that is named."""

import io
import subprocess
import sys
import tempfile
from pathlib import Path

from PIL import Image
from playwright.sync_api import expect, sync_playwright

from support import browsers
from support.server import COMMAND, serving
from support.visitor import Researcher

# The scenes of the tutorials, as the parameters of a link.
PAGES = {
    "first": "",
    "explore": "grid=G711&select=4:3,5:19",
    "far": "grid=G711&select=30:0,31:4&color=distance&tiles=dual",
    "lesson": "tab=learn&lesson=rings",
    "count": "tab=count&grid=G710&radius=3&template=triangle&paint=red@0:0,1:0-6&distances=1,1,1",
    "filled": "tab=count&grid=G710&radius=12&fill=red&template=pair",
    "tree": "tab=networks&network=collatz&center=17&nodes=5",
}
FIGURES = {
    "halfplane": ["{5,4}", "--model", "halfplane", "--color", "checker"],
    "fish": ["{6,4}", "--tiles", "faces", "--color", "none", "--motif", "fish"],
    "embedded": ["found.csv", "map.edges", "--labels", "12"],
}


def save(png, path):
    """Save a picture with a palette, which makes it several times smaller."""
    picture = Image.open(io.BytesIO(png)).convert("RGB")
    picture.quantize(256, Image.Quantize.FASTOCTREE, dither=Image.Dither.NONE).save(path, optimize=True)


def run(work, *arguments):
    subprocess.run([COMMAND, *arguments], cwd=work, check=True)


def photograph(visitor, path):
    """Save the page once its counts and measures are done, and close it."""
    visitor.page.wait_for_timeout(3000)
    expect(visitor["working"]).to_be_hidden(timeout=60_000)
    visitor.settle()
    save(visitor.page.screenshot(), path)
    visitor.context.close()


def make_pictures(folder, work):
    run(work, "generate", "-n", "300", "--degree", "8", "--temperature", "0.3", "--seed", "1", "-o", "map")
    with sync_playwright() as playwright, serving("--port", "0") as server:
        browser = browsers.launch_chromium(playwright)
        for name, link in PAGES.items():
            photograph(Researcher(browser, f"{server.url}?{link}"), folder / f"{name}.png")
        visitor = Researcher(browser, f"{server.url}?tab=networks")
        visitor.upload(work / "map.csv", work / "map.edges")
        visitor.shows(300)
        expect(visitor["worst"]).to_be_visible(timeout=60_000)
        photograph(visitor, folder / "network.png")
    run(work, "embed", "map.edges", "-o", "found.csv")
    for name, arguments in FIGURES.items():
        run(work, "draw", *arguments, "--width", "800", "-o", f"{name}.png")
        save((work / f"{name}.png").read_bytes(), folder / f"{name}.png")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        make_pictures(Path(sys.argv[1]), Path(scratch))
