"""A network as one HTML file that works offline. Its script starts in `assets/single_file/main.js`."""

from base64 import b64encode
from collections.abc import Callable
from typing import Any

import numpy as np

from hyperscope.core import InputError
from hyperscope.core.networks.neighbors import nearest_neighbors
from hyperscope.core.networks.projection_quality import NEIGHBORS
from hyperscope.core.progress import report
from hyperscope.viz.analysis.metrics import NodeMeasure
from hyperscope.viz.figure.legend_entries import SKETCH_NOTE, projection_notes
from hyperscope.viz.packing import in_single_precision, packed
from hyperscope.viz.scene.networks.node_style import hues_of, node_colors
from hyperscope.viz.scene.networks.scene import graph_layer, places_layer, tree_layer
from hyperscope.viz.scene.scenes import Scenes
from hyperscope.viz.scene.style import palette
from hyperscope.viz.state.networks.loaded_network import LoadedNetwork
from hyperscope.viz.state.networks.view import COMPARISON_KEYS
from hyperscope.viz.views.shared.markup import render
from hyperscope.viz.views.shared.sources import import_map, stylesheet
from hyperscope.viz.wording import METRIC_WORDS

_SKETCH_MEASURES = "r", "theta"  # they mean nothing without coordinates


def single_file_writer(scenes: Scenes) -> Callable[[], str]:
    """Return a function that gives the file of the network as it is shown now. It can run in a thread."""
    metrics, dark = scenes.workspace.metrics, scenes.workspace.explorer.dark
    view = metrics.network_view
    if not (scenes.of_network and view.loaded):
        raise InputError("Only a network can be written as HTML. For a grid, use SVG or PNG.")
    loaded, layers, positions = view.current, scenes.network.layers, metrics.projector.positions
    left_out = [*COMPARISON_KEYS, *(_SKETCH_MEASURES if loaded.sketched else ())]
    measures = {
        key: measure
        for key, measure in metrics.measures().items()
        if measure.values is not None and key not in left_out
    }
    color = next((key for key in (metrics.color, loaded.first_color) if key in ("", *measures)), "")
    exact = not loaded.picture or metrics.projector.exact is not None
    shown = {"view": view.view, "camera": view.camera, "selection": view.selection[:1], "color": color}
    shown["layers"] = [layer for layer in view.layers or [] if layer in ("edges", "labels")]
    words = {
        "views": {"Tree": "tree"} if view.browsing and loaded.sketched else view.offered_views,
        "scores": render(
            "networks/metrics", words=METRIC_WORDS, metrics=metrics, loaded=loaded, offline=True
        ),
        "notes": [SKETCH_NOTE] if loaded.sketched and not view.browsing else projection_notes(metrics),
    }

    def write() -> str:
        colorings = {"": _coloring(loaded, "", None, dark)}
        colorings |= {key: _coloring(loaded, key, measure, dark) for key, measure in measures.items()}
        nearest = nearest_neighbors(loaded.embedding.coordinates, NEIGHBORS)[0] if loaded.picture else None
        data = {
            "shown": shown,
            "colors": palette(dark).roles,
            "graph": graph_layer(1, loaded, implied=False),
            "places": places_layer(1, positions, exact),
            "tree": tree_layer(1, loaded.hierarchy) if loaded.hierarchy else None,
            "nearest": None if nearest is None else nearest.astype("<u4").tobytes(),
            "sizes": layers["node_style"]["sizes"],
            "labels": layers["node_style"]["labels"],
            "colorings": colorings,
        }
        return render(
            "single_file",
            title=loaded.full_title,
            measures=measures,
            shown=shown,
            dark=dark,
            colors=data["colors"],
            styles=stylesheet("disk", "html_pane", "networks", "single_file"),
            modules=import_map("single_file/main.js"),
            data=b64encode(packed(data)).decode(),  # in which no name can be taken for markup
            **words,
        )

    return write


def _coloring(loaded: LoadedNetwork, key: str, measure: NodeMeasure | None, dark: bool) -> dict[str, Any]:
    """Return the members of `NodeColors` for one measure, and its legend as HTML."""
    report()
    hues = hues_of(loaded.columns[key], None) if key in loaded.columns else {}
    colors, legend = node_colors(key, measure, hues, np.zeros(len(loaded.degrees), np.bool_), dark)
    if colors["numbers"] and key not in loaded.attributes:  # only a few digits are shown
        colors["numbers"] = in_single_precision(colors["numbers"])
    return {**colors, "legend": render("networks/legend", legend=legend, listing=None)}
