import io

import numpy as np
import pytest
import resvg_py
from PIL import Image

from hyperscope.viz.figure.faint_lines import with_faint_lines_drawn
from hyperscope.viz.figure.figure import capture
from hyperscope.viz.figure.svg import SvgDocument
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.state.networks.samples import network_from_recipe
from hyperscope.viz.workspace import Workspace

SHAPES = {
    "lines": "M{} {}L{} {}",
    "cubics": "M{} {}C{} {} {} {} {} {}",
    "arcs": "M{} {}A300 300 0 0 0 {} {}",
    "arcs the other way": "M{} {}A300 300 0 0 1 {} {}",
}


def drawing(shape, opacity=0.01, copies=50):
    """A few lines, many times over, of which some leave the frame."""
    places = np.random.default_rng(0).uniform(-50, 250, (50, 8)).round(2).tolist()
    svg = SvgDocument()
    for row in places:
        svg.lines([shape.format(*row)] * copies, "#003366", 0.8, opacity)
    return svg.document("", 200 + 150j, "#ffffff", 600)


def ink(svg):
    return 255 - np.asarray(Image.open(io.BytesIO(resvg_py.svg_to_bytes(svg))).convert("L"), float)


@pytest.mark.parametrize("shape", SHAPES.values(), ids=SHAPES)
def test_the_image_looks_as_resvg_would_draw_the_lines(shape):
    svg = with_faint_lines_drawn(drawing(shape))
    assert "<path" not in svg
    # One line in place of its copies spares resvg the rounding of fifty faint layers.
    ours, theirs = ink(svg), ink(drawing(shape, opacity=1 - 0.99**50, copies=1))
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.05)
    assert np.corrcoef(ours.ravel(), theirs.ravel())[0, 1] > 0.95


@pytest.mark.parametrize(
    "svg",
    [drawing(SHAPES["lines"], copies=2), drawing(SHAPES["lines"], opacity=0.8), drawing("M{} {}h{}")],
    ids=["few", "strong", "relative"],
)
def test_other_lines_are_left_to_resvg(svg):
    assert with_faint_lines_drawn(svg) == svg


def test_the_edges_of_a_large_network_are_such_lines():
    workspace = Workspace(lambda _: None)
    workspace.network_view.adopt(network_from_recipe("2000,8,2.5,0.5,1,G711"))
    workspace.explorer.tab = "networks"
    svg = capture(Scenes(workspace)).svg()
    assert with_faint_lines_drawn(svg).count("<path") < svg.count("<path") / 4
