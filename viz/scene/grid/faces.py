"""The filled faces of a patch, their colours, and the outline of the one that was clicked."""

import numpy as np

from hyperscope.core.arrays import Ints
from hyperscope.core.geometry.isometry import apply_isometry
from hyperscope.core.geometry.layout import Patch, flat_points
from hyperscope.core.placement.faces import Faces, PatchFaces
from hyperscope.core.placement.patch import PlanarPatch
from hyperscope.viz.scene.grid.inputs import SceneInputs
from hyperscope.viz.scene.grid.shading import Legend, cycle_swatches
from hyperscope.viz.scene.layers import FacesLayer, Line
from hyperscope.viz.scene.style import palette
from hyperscope.viz.wording import polygon_name


def no_faces(serial: int) -> FacesLayer:
    """Return the layer of a patch whose faces are not filled."""
    return {
        "serial": serial,
        "outlines": [],
        "frames": b"",
        "kinds": b"",
        "values": b"",
        "colors": [],
        "name": "",
    }


def faces_layer(serial: int, inputs: SceneInputs, patch: Patch) -> tuple[FacesLayer, Legend]:
    """Return the faces of a patch with their colours, and the legend for those."""
    faces = inputs.grid.faces
    assert faces
    assert isinstance(patch, PlanarPatch)
    found = faces.in_patch(patch)
    name, values, colors, legend = _coloring(inputs, faces, patch, found)
    layer: FacesLayer = {
        "serial": serial,
        "outlines": [
            {
                "corners": flat_points(shape.corners),
                "inradius": shape.inradius,
                "circumradius": shape.circumradius,
                "name": polygon_name(len(shape.corners)),
            }
            for shape in faces.shapes
        ],
        "frames": np.ascontiguousarray(found.frames.T, dtype="<c16").tobytes(),
        "kinds": found.darts.astype("<u2").tobytes(),
        "values": values.astype("<u2").tobytes(),
        "colors": colors,
        "name": name,
    }
    return layer, legend


def why_no_chequerboard(faces: Faces) -> str:
    """Return why the faces cannot have two colours in turn, or nothing if they can."""
    if not faces.odd_degree:
        return ""
    return (
        f"A chequerboard is impossible here: {faces.odd_degree} faces meet at a vertex, and two colours can "
        "take turns only round an even number."
    )


def face_lines(inputs: SceneInputs, patch: Patch) -> list[Line]:
    """Return the outline of the face that was clicked, if it is in the patch."""
    face, faces = inputs.face, inputs.grid.faces
    if not (face and faces) or (row := patch.row(face.vertex)) < 0:
        return []
    corners = np.array(list(map(faces.frame_of(face).apply, faces.shape_of(face).corners)))
    a, b = patch.frames[:, row].tolist()
    points = apply_isometry(a, b, np.append(corners, corners[0])).tolist()
    rows: list[int | list[float]] = [[point.real, point.imag] for point in points]
    return [{"rows": rows, "color": "card", "width": 0.09}, {"rows": rows, "color": "a", "width": 0.055}]


def _coloring(
    inputs: SceneInputs, faces: Faces, patch: PlanarPatch, found: PatchFaces
) -> tuple[str, Ints, list[str], Legend]:
    """Return the name of the faces' values, the values, their colours and the legend."""
    theme = palette(inputs.dark)
    if inputs.color == "none":
        return "", np.zeros_like(found.darts), [theme.roles["face"]], Legend("", [])
    if inputs.color == "checker" and not faces.odd_degree:
        caption = "Faces that share an edge have different colours."
        return "", faces.chequerboard(patch, found), theme.shapes[:2], Legend(caption, [])
    if inputs.color in ("ring", "distance"):
        if inputs.color == "distance" and inputs.selection:
            name, origin, values = (
                "distance from A",
                "A",
                found.least(patch.distances_from(inputs.selection[0])),
            )
        else:
            name, origin, values = "ring", "the root, 0:0,", faces.rings(patch, found)
        caption = f"Steps from {origin} to a face’s nearest corner. Colours repeat every {len(theme.steps)}."
        swatches = cycle_swatches(int(values[np.abs(found.frames[1]).argmin()]), theme.steps)
        return name, values, theme.steps, Legend(caption, swatches, name)
    sizes = faces.sizes[::-1]
    colors = theme.shapes if len(sizes) > 1 else theme.shapes[1:2]
    ranks = np.array([sizes.index(len(shape.corners)) for shape in faces.shapes])
    caption = "Faces are coloured by their number of sides."
    if inputs.color == "checker":
        caption = f"{why_no_chequerboard(faces)} {caption}"
    return "", ranks[found.darts], colors, Legend(caption, list(zip(sizes, colors, strict=False)), "sides")
