"""The canvas and the figures draw the same picture, compared at full size."""

import base64
import io

import numpy as np
import pytest
from PIL import Image, ImageFilter
from playwright.sync_api import expect

from hyperscope.core.geometry.plane_models import PLANE_MODELS
from hyperscope.viz.figure.screen import FITTED
from support.visitor import Researcher

SELECTED = "select=4:3,5:19&paint=blue@1:0-6"
# These curves carry no measures, whose letters would differ with the fonts.
CURVES = (
    "P@0:0,0.1,0.2;Q@2:1;R@2:5;a@line,P,Q;b@horocycle,R,Q;c@equidistant,a,R;d@perpendicular,a,R;"
    "e@parallels,a,R;S@reflected,R,a"
)
LINKS = {
    **{name: f"{SELECTED}&model={name}" for name in PLANE_MODELS},
    "construction": f"grid=rr{{5,4}}&tiles=faces&paint=blue@1:0&construction={CURVES}",
    "pattern": "grid={6,4}&tiles=faces&color=none&layers=mirrors&paint=blue@9:0&motif=fish",
    "lesson": "tab=learn&lesson=counting",
    "polar network": "tab=networks&network=karate&nodes=0,33",
    "network in the disk": "tab=networks&network=karate&nodes=5&map=disk",
    "faded network": "tab=networks&network=random&shade=none&show=edges",
    "network as a tree": "tab=networks&network=collatz&center=23&show=edges",
}
HALF = 360  # pixels from the middle to each side of the square that is compared


def at_the_figures_size(visitor):
    """Resize the window until the disk has the radius that it has in a figure."""
    visitor.page.set_viewport_size({"width": 2000, "height": 900})
    visitor.settle()
    visitor.page.set_viewport_size({"width": 2000, "height": 900 + round(2 * (FITTED - visitor.radius))})
    visitor.until(lambda: visitor.radius == FITTED)
    visitor.settle()


def canvas_image(visitor):
    """The canvas's own pixels. A screenshot can be half a pixel off."""
    url = visitor.disk.evaluate("(canvas) => canvas.toDataURL()")
    return Image.open(io.BytesIO(base64.b64decode(url.partition(",")[2])))


def svg_image(visitor, path):
    page = visitor.context.new_page()
    page.set_content(f"<body style='margin: 0'>{path.read_text('utf-8')}")
    return Image.open(io.BytesIO(page.locator("svg").screenshot()))


def middle_square(image, x, y):
    """A little blur forgives the two rasterisers their different fonts and smoothing."""
    square = image.convert("RGB").crop((x - HALF, y - HALF, x + HALF, y + HALF))
    return np.array(square.filter(ImageFilter.GaussianBlur(1.5)), int)


def share_that_differs(first, second):
    """Return the share of pixels that differ, in the worst of 36 parts of the square, inside the disk."""
    rows, columns = np.indices(first.shape[:2]) - HALF
    differs = (np.abs(first - second).max(axis=2) > 32) & (np.hypot(rows, columns) < HALF)
    return differs.reshape(6, HALF // 3, 6, HALF // 3).mean(axis=(1, 3)).max()


@pytest.mark.parametrize("name", LINKS)
def test_the_exported_picture_is_the_one_on_show(visit, tmp_path, name):
    visitor = visit(LINKS[name], Researcher)
    expect(
        visitor["task" if name == "lesson" else "nodes" if "network" in name else "painted"]
    ).to_be_visible()
    if "nodes=" in LINKS[name]:
        expect(visitor["worst"]).to_be_visible(timeout=60_000)
    if "nodes=5" in LINKS[name]:
        expect(visitor["diagnosis"]).to_be_visible()
    at_the_figures_size(visitor)
    before = canvas_image(visitor)
    visitor.drag(0.3 - 0.75j, 0.2 - 0.7j)
    visitor.page.mouse.move(0, 0)
    visitor.settle()
    shown = canvas_image(visitor)
    visitor.press("Share")
    if name == "poincare":
        drawn = Image.open(visitor.download("Download PNG", tmp_path / "view.png"))
        assert drawn.width == 2400
        drawn = drawn.reduce(3)
    else:
        drawn = svg_image(visitor, visitor.download("Download SVG", tmp_path / "view.svg"))
    figure = middle_square(drawn, drawn.width // 2, 400)
    canvas, undragged = (middle_square(each, each.width // 2, each.height // 2) for each in (shown, before))
    # The two use different fonts, and letters fill about a hundredth of the busiest part.
    assert share_that_differs(canvas, figure) < 0.02
    assert share_that_differs(undragged, figure) > 0.1
