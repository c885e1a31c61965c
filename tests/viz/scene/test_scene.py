import asyncio
import threading

import numpy as np
import pytest

from hyperscope.core import Vertex, grid
from hyperscope.viz.analysis.measurement import Measurement, example
from hyperscope.viz.scene.grid import scene as scene_module
from hyperscope.viz.scene.grid.scene import GridScene
from hyperscope.viz.state.explorer import Explorer
from hyperscope.viz.views.shared.canvas import GridGestures
from support.oracles import search


def addresses(tiling):
    """The vertex of each row, read as the browser reads it."""
    return [
        Vertex(strip["ring"], (int(strip["base"]) + int(offset) + step) % int(strip["size"]))
        for strip in tiling["strips"]
        for offset, count in zip(strip["offsets"], np.diff(strip["rows"]), strict=True)
        for step in range(count)
    ]


@pytest.fixture
def scene():
    return GridScene(Explorer())


@pytest.mark.parametrize("at", ["0:0", "9:0", "1000:0", f"1000:{10**200}"])
def test_colouring_by_distance_agrees_with_search(scene, at):
    explorer = scene.explorer
    explorer.color = "distance"
    explorer.show([explorer.grid.checked(at)])
    shown = dict(
        zip(
            addresses(scene.layers["tiling"]),
            np.frombuffer(scene.layers["shading"]["values"], "<u2"),
            strict=True,
        )
    )
    assert {v: d for v, d in shown.items() if d <= 6} == search(explorer.grid, explorer.selection[0], 6)


def test_a_change_sends_only_the_layers_that_it_touches(scene):
    explorer, sent = scene.explorer, []
    scene.param.watch(lambda event: sent.append(set(event.new)), "updated", onlychanged=False)
    explorer.pick(Vertex(3, 4))
    explorer.color = "ring"
    explorer.stroke([Vertex(2, 2)], True, 1)
    assert sent == [{"marks", "pins"}, {"shading"}, {"paint"}]
    (row,) = np.flatnonzero(np.frombuffer(scene.layers["paint"]["codes"], "<u2"))
    assert addresses(scene.layers["tiling"])[row] == (2, 2)


@pytest.mark.parametrize("name", ["G710", "G711", "G721", "G744", "{3,50}", "GC(15,0){3,7}"])
def test_the_example_has_all_three_parts(name):
    measurement = Measurement(grid(name), example(grid(name)))
    inward, (along,), outward, _ = measurement.route(None)
    assert min(map(len, (inward, along, outward))) > 1
    assert inward + along[1:] + outward[1:] == grid(name).path(*measurement.vertices)


@pytest.mark.parametrize(
    "message",
    [
        None,
        {"kind": "pick", "at": "1:1", "grid": "G710"},
        {"kind": "pick", "at": "1:99"},
        {"kind": "view", "flights": 0, "at": "1:1", "fetch": True, "x": None},
        {"kind": "view", "flights": 7, "at": "1:1", "fetch": True, "x": 0, "y": 0, "angle": 0, "zoom": 1},
        {"kind": "stroke", "number": 1, "stroke": 1, "painted": True, "vertices": ["1:1", "1:99"]},
    ],
)
def test_a_stale_or_broken_message_changes_nothing(scene, message):
    before = dict(scene.layers)
    GridGestures(scene.explorer, print).receive(message and {"grid": "G711", **message})
    assert scene.layers == before


def test_slow_layers_leave_the_event_loop_free_and_then_catch_up(monkeypatch):
    release, patch_around = threading.Event(), scene_module.patch_around

    def slowly(*arguments):
        assert release.wait(60)
        return patch_around(*arguments)

    async def visit():
        explorer, tasks = Explorer(), []
        scene = GridScene(explorer, start=lambda work: tasks.append(asyncio.ensure_future(work())))
        monkeypatch.setattr(scene_module, "patch_around", slowly)
        explorer.open(grid("{5,4}"))
        explorer.open(grid("G710"))
        explorer.param.update(tool="paint", selection=[Vertex(2, 1)])
        assert (scene.busy, scene.layers["tiling"]["grid"], scene.layers["look"]["tool"]) == (
            True,
            "G711",
            "paint",
        )
        release.set()
        while tasks:
            await tasks.pop()
        return scene, GridScene(explorer)

    def plain(scene):
        return {
            name: {key: value for key, value in layer.items() if key not in ("serial", "prototiles")}
            for name, layer in scene.layers.items()
        }

    late, direct = asyncio.run(visit())
    assert plain(late) == plain(direct)
