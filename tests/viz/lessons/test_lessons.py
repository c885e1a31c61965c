import asyncio
import itertools
import json
import tomllib
from collections import Counter

import networkx as nx
import numpy as np
import pytest

from hyperscope.core import InputError, Vertex, grid
from hyperscope.viz.lessons.course import Course
from hyperscope.viz.lessons.examples import PIECES, WHOLE
from hyperscope.viz.lessons.facts import facts, pairs
from hyperscope.viz.lessons.lesson import built_in, read_lessons
from hyperscope.viz.lessons.regular_tilings import edges
from hyperscope.viz.lessons.trial import with_lessons_of
from hyperscope.viz.scene.grid.tiling import patch_around
from hyperscope.viz.scene.grid.traces import trace_lines
from hyperscope.viz.workspace import Workspace
from support.oracles import ball_graph
from support.workspaces import linked

SOUND = '+++\ntitle = "T"\nscene = "grid=G710"\n[task]\nask = "?"\ngoal = "true"\n+++\nText\n'


@pytest.mark.parametrize("name", built_in())
def test_a_lesson_works_at_the_ends_of_its_sliders_and_is_not_solved_at_the_start(name):
    waiting, lesson = [], built_in()[name]
    course = Course(Workspace(waiting.append), built_in())

    async def checked(values):
        course.turn(dict(zip(lesson.sliders, values, strict=False)))
        course.check("1")
        while waiting:
            await waiting.pop(0)()
        assert course.workspace.explorer.notice == ""
        return course.verdict

    async def run():
        course.workspace.lesson = name
        first = await checked(())
        assert not first.right
        assert first.words
        for values in itertools.product(*((slider.least, slider.most) for slider in lesson.sliders.values())):
            await checked(values)
            assert [course.reading.facts[slider] for slider in lesson.sliders] == list(values)

    asyncio.run(run())


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("+++\ntitle", "title", "between two lines of"),
        ('"T"', "T", "not TOML.*line 2"),
        ('title = "T"', "", "'title' as text"),
        ("scene", "seen", "setting 'seen'"),
        ("[task]", 'diagram = "lattice"\n[task]', "slider called a"),
        ("[task]", "[knobs]\nk = {least = 3, most = 1}\n[task]", "least ≤ start ≤ most"),
        ("[task]", 'tools = ["hammer"]\n[task]', "'hammer', is not one of"),
        ("G710", "G610", "flat"),
        ("Text", "{{ A.ring }}", "needs a scene with select="),
        ("Text", "{{ grid.size }}", "the grid has no attribute 'size'"),
        ('"true"', '"center.ring = 3"', "'center.ring = 3' cannot be read.*write =="),
        ("grid=G710", "http://here/?grid=G710&colour=ring", "'colour', which is no parameter"),
        ("Text", "{% if %}", "Expected an expression"),
        ("Text", "{{ grid.__class__.__name__ }}", "unsafe"),
        ('"true"', '"1 / 0"', "division by zero"),
    ],
)
def test_a_faulty_lesson_is_named_before_the_server_starts(tmp_path, old, new, cause):
    (tmp_path / "mine.md").write_text(SOUND.replace(old, new))
    with pytest.raises(InputError, match=f"mine.*{cause}.*\nA correct example:\n\n    "):
        with_lessons_of(tmp_path)


@pytest.mark.parametrize("piece", ["", *PIECES.values()])
def test_the_examples_that_go_with_a_fault_are_correct(tmp_path, piece):
    settings = tomllib.loads(WHOLE.split("+++")[1])
    added = tomllib.loads(piece)
    settings |= added | {"task": settings["task"] | added.get("task", {})}
    if "network" in settings["scene"]:
        settings["task"]["goal"] = "node"
    lines = (f"{key} = {json.dumps(value, separators=(', ', ' = '))}" for key, value in settings.items())
    text = "Text" if "network" in settings["scene"] else WHOLE.split("+++")[2]
    (tmp_path / "mine.md").write_text("\n".join(["+++", *lines, "+++", text]))
    assert with_lessons_of(tmp_path)["mine"].course == "More lessons"


def test_a_lesson_joins_the_course_that_it_names(tmp_path):
    (tmp_path / "mine.md").write_text(SOUND.replace("scene", 'course = "Hyperbolic geometry"\nscene'))
    names = list(with_lessons_of(tmp_path))
    assert names[names.index("models") :][:3] == ["models", "mine", "subdivision"]


def test_a_lesson_replaces_the_one_of_its_name_however_it_was_saved(tmp_path):
    (tmp_path / "3-rings.md").write_bytes(SOUND.replace("\n", "\r\n").encode("utf-16"))
    lessons = with_lessons_of(tmp_path)
    assert (list(lessons), lessons["rings"].title) == (list(built_in()), "T")


def test_pairs_and_thickness_agree_with_breadth_first_search():
    g, steps = grid("G710"), dict(nx.all_pairs_shortest_path_length(ball_graph("G710", 3)))
    assert pairs(g, 3) == np.bincount([steps[v][w] for v, w in itertools.combinations(steps, 2)]).tolist()
    thickness = facts(linked("grid=G710"))["thickness"]
    for v, w in [((3, 0), (3, index)) for index in range(0, 56, 5)]:
        sides = [g.path(v, w), g.path(v, g.root), g.path(w, g.root)]
        assert thickness(v, w) == max(
            min(steps[x][y] for other in sides if other is not side for y in other)
            for side in sides
            for x in side
        )


@pytest.mark.parametrize(("a", "b"), [(1, 0), (2, 1), (1, 3), (4, 4)])
def test_the_outlined_face_has_the_side_of_the_base_tiling(a, b):
    g = grid(f"G7{a}{b}")
    patch = patch_around(g, g.root)
    walk = list(map(patch.vertex, trace_lines("face", g, [], patch)[-1]["rows"]))
    side = 2 * np.arccosh(1 / (2 * np.sin(np.pi / 7)))
    assert [g.layout.between(*ends).distance for ends in itertools.pairwise(walk)] == pytest.approx(
        [side] * 3
    )


def test_a_straight_line_is_one_circle_at_right_angles_to_the_rim():
    g = grid("G710")
    marks = trace_lines("line", g, [Vertex(3, 10), Vertex(2, 16)], patch_around(g, g.root))
    points = np.array([row for mark in marks for row in mark["rows"]])
    _, (misfit,), *_ = np.linalg.lstsq(2 * points, 1 + (points**2).sum(axis=1))
    assert misfit < 1e-12


@pytest.mark.parametrize(("p", "q"), [(3, 3), (3, 4), (4, 3), (3, 5), (5, 3), (3, 6), (4, 4), (6, 3)])
def test_q_edges_of_the_right_length_meet_in_a_tiling_that_is_not_hyperbolic(p, q):
    lines = [np.array([pair.split(",") for pair in text.split()], float) for text in edges(p, q)]
    ends = Counter(tuple(end.round()) for line in lines for end in line[[0, -1]] if np.hypot(*end) < 95)
    assert set(ends.values()) == {q}
    whole = np.array([line[[0, -1]] for line in lines if np.hypot(*line.T).max() < 96])
    if (p - 2) * (q - 2) == 4:
        assert np.ptp(np.linalg.norm(whole[:, 0] - whole[:, 1], axis=1)) < 0.3
    else:
        points = np.dstack([whole, np.sqrt(98**2 - (whole**2).sum(axis=2))]) / 98
        angles = np.arccos((points[:, 0] * points[:, 1]).sum(axis=1))
        assert len(angles)
        assert angles == pytest.approx(2 * np.arccos(np.cos(np.pi / p) / np.sin(np.pi / q)), abs=0.01)


def test_a_folder_that_is_not_there_is_refused_as_such(tmp_path):
    with pytest.raises(InputError, match="no folder"):
        read_lessons(tmp_path / "missing")
