"""The models of the plane, on the table that the canvas's classes are checked on too.

The table comes from the textbook forms: Klein's radius is tanh r, and the half-plane is Cayley's map, scaled
by 0.45 and lowered by 0.9. The band is the logarithm of the half-plane. The hyperboloid is
(sinh r, cosh r), seen at 62° to its axis. A stretch is the root of the Jacobian determinant, taken by
differences, but on the hyperboloid it is that along the horizontal circles.
"""

import json
from pathlib import Path

import numpy as np
import pytest

from hyperscope.core.geometry.isometry import along_geodesic
from hyperscope.core.geometry.plane_models import PLANE_MODELS

TABLE = json.loads((Path(__file__).parents[2] / "plane_models.json").read_text())


def test_the_table_has_every_model():
    assert list(TABLE) == list(PLANE_MODELS)


@pytest.mark.parametrize("name", PLANE_MODELS)
def test_points_lie_where_the_table_says(name):
    disk, image = (np.array([complex(*row[key]) for row in TABLE[name]]) for key in ("disk", "image"))
    assert PLANE_MODELS[name].project(disk) == pytest.approx(image, abs=1e-5)
    assert PLANE_MODELS[name].stretch(disk) == pytest.approx(
        [row["stretch"] for row in TABLE[name]], rel=1e-5
    )


@pytest.mark.parametrize("plane_model", PLANE_MODELS.values(), ids=PLANE_MODELS)
def test_a_geodesic_leaves_its_chord_at_the_angle_that_the_model_gives(plane_model):
    p, q = np.array([0.1 + 0.6j, -0.8 + 0j]), np.array([0.7 - 0.2j, 0.3 + 0.3j])
    if (angles := plane_model.arc_angles(p, q)) is not None:
        start, near, end = (plane_model.project(z) for z in (p, along_geodesic(p, q, 1e-7), q))
        assert np.abs(np.angle((near - start) / (end - start))) == pytest.approx(np.abs(angles), abs=1e-5)
