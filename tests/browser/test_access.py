"""The page by keyboard alone, by touch on a phone, on a projector, and as axe-core sees it."""

from pathlib import Path

import pytest
from playwright.sync_api import expect

from hyperscope.viz.lessons.lesson import built_in
from support.pupil import Pupil

AXE = Path(__file__).parents[2] / "node_modules" / "axe-core" / "axe.min.js"
PHONE = {"viewport": {"width": 390, "height": 844}, "has_touch": True, "is_mobile": True}
SCENES = {
    "explore": ("select=7:12,8:40&paint=red@1:0-4", "mean"),
    "drawing": ("tiles=faces&construction=P@0:0;Q@2:1;R@2:9;a@polygon,P,Q,R", "measures"),
    "count": ("tab=count&paint=red@2:0-9", "triangles"),
    "networks": ("tab=networks&network=karate&nodes=33", "worst"),
    "learn": ("tab=learn&lesson=tilings", "task"),
}


def serious(visitor):
    visitor.page.wait_for_timeout(700)  # for colours that fade in
    visitor.page.add_script_tag(path=AXE)
    found = visitor.page.evaluate("async () => (await axe.run()).violations")
    return [
        (each["id"], node["html"][:200], node["failureSummary"][:300])
        for each in found
        for node in each["nodes"]
        if each["impact"] in ("serious", "critical")
    ]


def tab_to(visitor, target, key="Tab"):
    for _ in range(80):
        if target.evaluate("(element) => element.matches(':focus')"):
            return
        visitor.page.keyboard.press(key)
    raise AssertionError(f"The keyboard never reached {target}.")


@pytest.mark.parametrize("theme", ["default", "dark"])
@pytest.mark.parametrize("tab", SCENES)
def test_axe_finds_nothing_serious(visit, tab, theme):
    link, last = SCENES[tab]
    visitor = visit(f"{link}&theme={theme}", Pupil)
    expect(visitor[last]).to_be_visible()
    metrics = serious(visitor)
    openers = {"explore": "Gallery", "count": "Edit", "networks": "Generate", "learn": "Share"}
    visitor.press(openers.get(tab, "Draw a pattern"))
    assert metrics + serious(visitor) == []


def test_axe_finds_nothing_serious_in_any_lesson_and_all_fit_a_projector(visit):
    pupil = visit("tab=learn&lesson=networks", Pupil, viewport={"width": 1024, "height": 768})
    metrics = []
    for lesson in built_in().values():
        pupil["lessons"].get_by_role("link", name=lesson.title).click()
        pupil.reads(lesson.title)
        expect(pupil["lesson"].locator("h2")).to_be_in_viewport()
        expect(pupil.disk).to_be_in_viewport(ratio=1)
        pupil.check("Not yet.")
        expect(pupil["verdict"]).to_be_in_viewport()
        metrics += serious(pupil)
    assert metrics == []


def test_a_lesson_is_done_and_the_work_saved_by_keyboard_alone(visit):
    pupil = visit("", Pupil)
    keys = pupil.page.keyboard
    tab_to(pupil, pupil.page.get_by_role("tab", name="Learn"))
    keys.press("Enter")
    pupil.reads("1. The disk")
    tab_to(pupil, pupil["lessons"].get_by_role("link", name="Finer grids"))
    keys.press("Enter")
    pupil.reads("9. Finer grids")
    expect(pupil["lessons"].get_by_role("link", name="Finer grids")).to_be_focused()
    tab_to(pupil, pupil.page.get_by_role("slider", name="after the turn"))
    keys.press("ArrowRight")
    pupil.reads("G721")
    tab_to(pupil, pupil.button("Check"))
    keys.press("Enter")
    expect(pupil["verdict"]).to_contain_text("Right.")
    tab_to(pupil, pupil.button("Share"), "Shift+Tab")
    keys.press("Enter")
    tab_to(pupil, pupil.button("Save workspace"))
    with pupil.page.expect_download() as download:
        keys.press("Enter")
    assert '"solved":["subdivision"]' in download.value.path().read_text()


def test_a_lesson_is_done_by_touch_on_a_phone(visit):
    pupil = visit("", Pupil, **PHONE)
    for button in (*pupil.page.get_by_role("tab").all(), pupil.button("Share"), pupil.button("Toggle theme")):
        expect(button).to_be_in_viewport(ratio=1)
    pupil.page.get_by_role("tab", name="Learn").tap()
    pupil["lessons"].get_by_role("link", name="Types").tap()
    pupil.reads("11. Types")
    expect(pupil.disk).to_be_in_viewport(ratio=1)
    pupil.page.wait_for_timeout(300)
    pupil.settle()
    pupil.page.touchscreen.tap(*pupil.at_home((3, 2), "G710"))
    pupil.reads("A's is 3:2")
    pupil.button("Check").tap()
    expect(pupil["verdict"]).to_contain_text("Right.")
