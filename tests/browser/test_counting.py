import itertools
import re
import statistics
from collections import Counter

from playwright.sync_api import expect

from hyperscope.core import Template, Vertex, grid
from hyperscope.core.vertex import as_vertex
from support.oracles import ball_distances, template_table
from support.visitor import area

D = ball_distances("G711", 6)
REDS = [Vertex(*v) for v in [(0, 0), (2, 3), (3, 20), (4, 7), (2, 9)]]
TRIANGLE = Template(dict.fromkeys("xyz", "red"), ["xy", "yz", "xz"])


def painted(visit, vertices=REDS):
    visitor = visit("tab=count")
    for vertex in vertices:
        visitor.click(vertex)
    expect(visitor["members"]).to_have_text(str(len(vertices)))
    return visitor


def choose(visitor, **distances):
    for (a, b), distance in distances.items():
        menu = visitor.page.get_by_label(f"Distance {a}–{b}")
        menu.select_option(label=str(distance))
        expect(menu.locator("[selected]")).to_have_text(str(distance))


def test_painting_gives_the_count_the_change_and_a_match(visit):
    visitor = painted(visit)
    expect(visitor["count"]).to_have_text("60")
    expect(visitor["change"]).to_have_text("+36")
    table = template_table(D, TRIANGLE, {"red": Counter(REDS)}, distinct=True)
    (xy, yz, xz), count = max(table.items(), key=lambda item: item[1])
    choose(visitor, xy=xy, yz=yz)
    expect(visitor["count"]).to_have_text(str(sum(n for key, n in table.items() if key[:2] == (xy, yz))))
    choose(visitor, xz=xz)
    expect(visitor["count"]).to_have_text(str(count))
    visitor.press("Show me one")
    x, y, z = map(as_vertex, re.findall(r"\d+:\d+", visitor["match"].inner_text()))
    assert ({x, y, z} <= set(REDS), D[x][y], D[y][z], D[x][z]) == (True, xy, yz, xz)
    expect(visitor["lengths"]).to_have_text(f"d(x,y) = {xy} d(y,z) = {yz} d(x,z) = {xz}")
    visitor.until(lambda: min(area(visitor.picture(), role) for role in ("a", "b", "along")) > 100)
    visitor.press("Any distances")
    visitor.page.keyboard.press("Control+z")
    expect(visitor["count"]).to_have_text("24")
    expect(visitor["change"]).to_have_text("−36")
    visitor.press("Redo")
    expect(visitor["count"]).to_have_text("60")


def test_the_heat_map_shows_the_table_and_a_click_chooses_a_cell(visit):
    visitor, cells = (
        painted(visit),
        Counter((D[x][y], D[y][z]) for x, y, z in itertools.permutations(REDS, 3)),
    )
    expect(visitor["count"]).to_have_text("60")
    chart = visitor.chart("cells")
    assert {(x, y): int(n) for x, y, n in zip(chart["x"], chart["y"], chart["text"], strict=True)} == cells
    (xy, yz), count = cells.most_common(1)[0]
    place = visitor.page.evaluate(
        """([x, y]) => {
          const view = [...Bokeh.index.all_views()].find((view) => view.frame && view.model.right.length);
          const { left, top } = view.el.getBoundingClientRect();
          return [left + view.frame.x_scale.compute(x), top + view.frame.y_scale.compute(y)];
        }""",
        [xy, yz],
    )
    visitor.page.mouse.click(*place)
    expect(visitor["count"]).to_have_text(str(count))
    expect(visitor.page.get_by_label("Distance y–z").locator("[selected]")).to_have_text(str(yz))


def test_the_tab_opens_on_an_example_that_explains_its_count_and_goes_again(visit):
    visitor = visit()
    for _ in range(2):
        visitor.page.get_by_role("tab", name="Count").click()
        expect(visitor["count"]).to_have_text("336")
        expect(visitor["orders"]).to_contain_text("56 triangles × 6")
        expect(visitor["example"]).to_be_visible()
        visitor.page.get_by_role("tab", name="Explore").click()
        visitor.until(lambda: "paint" not in visitor.query)
    visitor.page.get_by_role("tab", name="Count").click()
    visitor.press("start with none")
    expect(visitor["count"]).to_have_text("0")
    for vertex in REDS[:3]:
        visitor.click(vertex)
    expect(visitor["orders"]).to_have_text("That is 1 triangle × 6, since x, y and z fit on it in 6 orders.")


def test_conditions_and_rings(visit):
    visitor, triples = painted(visit), list(itertools.permutations(REDS, 3))
    visitor.page.get_by_text("Only where…").click()
    visitor.press("d(x,y) < d(y,z)")
    triples = [(x, y, z) for x, y, z in triples if D[x][y] < D[y][z]]
    expect(visitor["count"]).to_have_text(str(len(triples)))
    visitor.page.get_by_label("Up:").select_option(label="matches")
    expect(visitor.page.get_by_text("Click a bar")).to_be_visible()
    visitor.page.get_by_label("Across:").select_option(label="ring(x)")
    visitor.until(lambda: visitor.histogram("matches") == Counter(x.ring for x, _, _ in triples))
    visitor.fill("Conditions", "d(x,w) < 3")
    expect(visitor["notice"]).to_contain_text("no 'd(x,w)'")
    visitor.fill("Conditions", "ring(x) + 4 = ring(y)")
    expect(visitor["count"]).to_have_text("3")
    visitor.press("Show me one")
    expect(visitor["match"]).to_contain_text(re.compile(r"x\s+0:0.*y\s+4:7", re.DOTALL))
    visitor.until(lambda: visitor.query.get("where") == "ring(x) + 4 = ring(y)")


def test_the_chart_names_its_axes_keeps_them_and_logs_no_warning(visit):
    visitor, warnings = visit("tab=count&paint=red@2:0,3,9"), []
    visitor.page.on("console", lambda line: line.type == "warning" and warnings.append(line.text))
    visitor.page.get_by_text("Only where…").click()
    for condition, count in ("d(x,y) > 50", "0"), ("ring(x) = 2", "6"):
        visitor.fill("Conditions", condition)
        expect(visitor["count"]).to_have_text(count)
    visitor.page.get_by_label("Across:").select_option(label="ring(x)")
    visitor.until(lambda: visitor.query.get("axes") == "ring(x),d(y,z)")
    visitor.page.get_by_label("Up:").select_option(label="ring(y)")
    visitor.until(lambda: visitor.query.get("axes") == "ring(x),ring(y)")
    assert warnings == []
    visitor.page.reload()
    visitor.arrive_on_page()
    expect(visitor.page.get_by_label("Across:").locator("[selected]")).to_have_text("ring(x)")
    visitor.until(lambda: visitor.chart("cells")["text"] == ["6"])
    visitor.page.locator(".bk-Figure:visible").hover()
    expect(visitor.page.get_by_text("Matches: 6, with ring(x) = 2 and ring(y) = 2")).to_be_visible()


def test_each_template_has_one_chart(visit):
    visitor = painted(visit)
    for preset, count in [("Pair", "20"), ("Triangle", "60"), ("Pair", "20"), ("Star", "120")]:
        visitor.press(preset)
        expect(visitor["count"]).to_have_text(count)
        expect(visitor.page.locator(".bk-Figure:visible")).to_have_count(1)


def test_colours_weights_and_a_template_of_ones_own(visit):
    visitor = painted(visit, REDS[:3])
    visitor.press("blue")
    visitor.fill("Weight", 0.5)
    visitor.click((1, 1))
    expect(visitor["tip"]).to_have_text("1:1 · blue × 0.5")
    visitor.press("Two-colour pair")
    expect(visitor["count"]).to_have_text("1.5")
    expected = {d: n / 2 for d, n in Counter(D[v][1, 1] for v in REDS[:3]).items()}
    visitor.until(lambda: visitor.histogram("matches") == expected)
    visitor.press("Edit")
    visitor.press("Add a vertex")
    for color in ("blue", "green", "yellow"):
        visitor.press(f"z {color}")
    visitor.press("Remove the edge x–y")
    expect(visitor["notice"]).to_contain_text("would not be connected")
    visitor.press("Add the edge x–z")
    visitor.press("Done")
    expect(visitor["template"].locator("select")).to_have_count(3)
    expect(visitor["count"]).to_have_text("3")
    visitor.page.get_by_label("must be different vertices").click()
    expect(visitor["count"]).to_have_text("4.5")


def test_the_four_questions_follow_the_paint(visit):
    visitor, v, pairs = painted(visit), Vertex(1, 1), list(itertools.combinations(REDS, 2))
    expect(visitor["within"]).to_have_text(f"{statistics.mean(D[a][b] for a, b in pairs):.2f}")
    visitor.tool("Select")
    visitor.click(v)
    expect(visitor["away"]).to_have_text(f"{statistics.mean(D[v][a] for a in REDS):.2f}")
    expect(visitor["through"]).to_have_text(str(sum(D[a][v] + D[v][b] == D[a][b] for a, b in pairs)))
    reach, temperature = visitor.page.get_by_role("slider").all()
    temperature.press("Home")
    reach.press("ArrowRight")
    expect(visitor["degree"]).to_have_text(f"{2 * sum(D[a][b] <= 4 for a, b in pairs) / 5:.2f}")
    triangles = sum(max(D[a][b], D[b][c], D[a][c]) <= 4 for a, b, c in itertools.combinations(REDS, 3))
    expect(visitor["triangles"]).to_have_text(f"{triangles:.2f}")


def test_a_huge_ball_is_filled_saved_and_loaded(visit, tmp_path):
    visitor, g = visit("grid=G710&tab=count"), grid("G710")
    visitor.press("Pair")
    visitor.fill("Radius", 40)
    expect(visitor["ball"]).to_contain_text("10¹⁷")
    visitor.press("Fill ball")
    size = sum(map(g.ring_size, range(41)))
    expect(visitor["count"]).to_have_attribute("title", str(size * (size - 1)))
    visitor.tool("Erase")
    visitor.click((1, 2), "G710")
    expect(visitor["count"]).to_have_attribute("title", str((size - 1) * (size - 2)))
    with visitor.page.expect_download() as download:
        visitor.press("Save")
    download.value.save_as(tmp_path / "paint.csv")
    other = visit("tab=count")
    other.press("Pair")
    other.page.locator("input[type=file]").set_input_files(tmp_path / "paint.csv")
    expect(other["count"]).to_have_attribute("title", str((size - 1) * (size - 2)))
    assert other.query["grid"] == "G710"
    other.press("Undo")
    expect(other["count"]).to_have_text("0")


def test_bad_input_keeps_the_paint_and_the_count(visit, tmp_path):
    visitor = painted(visit)
    visitor.click((7, 100))
    expect(visitor["notice"]).to_contain_text("7:100 is outside the ball of radius 6")
    (tmp_path / "<b>.csv").write_text("1:0,red\n1:1,<i>pink</i>\n")
    visitor.page.locator("input[type=file]").set_input_files(tmp_path / "<b>.csv")
    expect(visitor["notice"]).to_contain_text(
        "'<b>.csv' was not loaded. The page has no colour '<i>pink</i>'"
    )
    visitor.press("Square")
    visitor.fill("Radius", 55)
    expect(visitor["notice"]).to_contain_text("Radius 49 or less would fit")
    visitor.page.get_by_text("Only where…").click()
    visitor.fill("Conditions", "d(x,q)=1")
    expect(visitor["refused"]).to_contain_text("without conditions")
    expect(visitor.page.get_by_label("Conditions")).to_have_value("d(x,q)=1")
    visitor.fill("Weight", 0)
    expect(visitor["notice"]).to_contain_text("other than 0")
    expect(visitor.page.get_by_label("Weight")).to_have_value("1")
    visitor.fill("Brush radius", 5)
    expect(visitor["notice"]).to_contain_text("from 0 to 4")
    expect(visitor["count"]).to_have_text("120")


def test_long_work_shows_progress_and_can_be_stopped(visit):
    visitor = painted(visit)
    visitor.fill("Radius", 35)
    expect(visitor["ball"]).not_to_contain_text(" 330 ")
    visitor.press("Fill ball")
    expect(visitor.page.get_by_role("progressbar", name="Progress")).to_be_visible()
    visitor.press("Stop")
    expect(visitor.button("Go on")).to_be_visible()
    visitor.press("Undo")
    expect(visitor.button("Go on")).to_have_count(0)
    expect(visitor["count"]).to_have_text("60")


def test_both_tabs_have_the_same_paint(visit):
    visitor = visit()
    visitor.tool("Paint")
    for vertex in [*REDS[:3], (7, 100)]:
        visitor.click(vertex)
    expect(visitor["painted"]).to_have_text("4")
    visitor.page.get_by_role("tab", name="Count").click()
    expect(visitor["count"]).to_have_text("6")
    visitor.press("Take radius 7")
    expect(visitor["count"]).to_have_text("24")
    visitor.fill("Ring", 1)
    visitor.press("Fill ring")
    expect(visitor["members"]).to_have_text("11")
    visitor.page.get_by_role("tab", name="Explore").click()
    expect(visitor["painted"]).to_have_text("11")
    visitor.until(lambda: sum(visitor.histogram().values()) == 55)
