import io

import numpy as np
import pytest
import resvg_py
from PIL import Image

from hyperscope.viz.figure.figure import capture
from hyperscope.viz.figure.raster import FONT_FILES, without_frame
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.sharing.view import read_view
from hyperscope.viz.workspace import Workspace


def pixels(svg):
    return np.asarray(Image.open(io.BytesIO(resvg_py.svg_to_bytes(svg, font_files=FONT_FILES))), int)


@pytest.mark.parametrize("theme", ["default", "dark"])
def test_a_picture_that_overflows_its_frame_looks_the_same_without_it(theme):
    workspace = Workspace(lambda _: None)
    assert read_view(workspace.explorer, {"grid": "{5,4}", "color": "ring", "theme": theme}) == {}
    workspace.explorer.camera = workspace.explorer.camera._replace(zoom=3)
    svg = capture(Scenes(workspace)).svg()
    assert "url(#frame)" not in without_frame(svg)
    clipped, covered = pixels(svg), pixels(without_frame(svg))
    uncovered = pixels(svg.replace(' clip-path="url(#frame)"', ""))
    assert (covered[800:] == clipped[800:]).all()
    assert (covered[800:] != uncovered[800:]).any()
    assert (covered[:800] == uncovered[:800]).all()
