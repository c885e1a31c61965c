"""Drives the page as a person would, and knows only what the page shows."""

import cmath
import io
import math
from urllib.parse import parse_qsl, urlsplit

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from hyperscope.core import grid
from hyperscope.viz.scene.style import LIGHT

expect.set_options(timeout=20_000)

TWO_FRAMES = "() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))"


def area(picture, role):
    """How many pixels have the colour of a role."""
    color = list(bytes.fromhex(LIGHT.roles[role][1:]))
    return int((np.abs(picture - color).max(axis=2) < 6).sum())


class Visitor:
    def __init__(self, browser, url, script=None, **options):
        self.context = browser.new_context(**{"viewport": {"width": 1440, "height": 900}, **options})
        self.page = self.context.new_page()
        self.errors, self.requests = [], []
        self.page.on("pageerror", lambda error: self.errors.append(str(error)))
        self.page.on("console", lambda line: line.type == "error" and self.errors.append(line.text))
        self.page.on("request", lambda request: self.requests.append(request.url))
        if script:
            self.page.add_init_script(script)
        self.page.goto(url)
        self.arrive_on_page()

    def arrive_on_page(self):
        self.disk = self["disk"]
        expect(self.disk).to_be_visible(timeout=60_000)
        expect(self.disk).to_have_attribute("aria-busy", "false")
        expect(self["cover"]).to_be_hidden()  # only the static site has one

    def __getitem__(self, test_id):
        return self.page.get_by_test_id(test_id)

    def button(self, name):
        return self.page.get_by_role("button", name=name, exact=True)

    def press(self, name):
        self.button(name).click()

    def fill(self, label, text):
        field = self.page.get_by_label(label, exact=True)
        field.fill(str(text))
        field.press("Enter")

    def tool(self, name):
        self.press(name)
        expect(self.disk).to_have_attribute("data-tool", name.lower())

    def settle(self):
        """Wait until the disk is still and has the patch that it asked for."""
        self.page.evaluate(TWO_FRAMES)
        expect(self.disk).to_have_attribute("aria-busy", "false")
        self.page.evaluate(TWO_FRAMES)

    def arrive(self, address):
        expect(self.disk).to_have_attribute("data-center", str(address))
        self.settle()

    @property
    def center(self):
        return self.disk.get_attribute("data-center")

    @property
    def radius(self):
        return float(self.disk.get_attribute("data-radius"))

    @property
    def query(self):
        return dict(parse_qsl(urlsplit(self.page.evaluate("location.href")).query))

    def pixels(self, point):
        """Where a point of the unit disk, a complex number, is on the page."""
        box, radius = self.disk.bounding_box(), self.radius
        return (
            box["x"] + box["width"] / 2 + radius * point.real,
            box["y"] + box["height"] / 2 - radius * point.imag,
        )

    def at_home(self, vertex, name="G711"):
        """Where a vertex is on the page in the first view, in which theta = 0 points up."""
        (r,), (theta,) = grid(name).polar([vertex])
        return self.pixels(1j * cmath.rect(math.tanh(r / 2), theta))

    def click(self, vertex, name="G711"):
        self.page.mouse.click(*self.at_home(vertex, name))

    def drag(self, start, end, steps=4):
        start, end = self.pixels(start), self.pixels(end)
        self.page.mouse.move(*start)
        self.page.mouse.down()
        self.page.mouse.move(*end, steps=steps)
        self.page.mouse.up()
        self.settle()

    def picture(self):
        """The disk as an array of rows, columns and RGB."""
        return np.array(Image.open(io.BytesIO(self.disk.screenshot())).convert("RGB")).astype(int)

    def histogram(self, name="pairs"):
        """The bars of the chart, as {distance: pairs}."""
        data = self.chart(name)
        return dict(zip(data["distance"], data["count"], strict=True))

    def chart(self, name):
        """The columns of a chart's data."""
        return self.page.evaluate(
            """(name) => {
              const { data } = Bokeh.documents[0].get_model_by_name(name);
              return Object.fromEntries(Object.entries(data).map(([key, column]) => [key, [...column]]));
            }""",
            name,
        )

    def until(self, condition):
        for _ in range(400):
            if condition():
                return
            self.page.wait_for_timeout(50)
        raise AssertionError(f"It never came true. The link is {self.query}.")


class Researcher(Visitor):
    """A visitor in the Networks tab."""

    def upload(self, *paths):
        self.page.locator("input[type=file]").set_input_files(paths)

    def drop(self, *paths):
        """As from the desktop, onto the disk."""
        left, top = self.pixels(0j)
        data = {"items": [], "files": list(map(str, paths)), "dragOperationsMask": 1}
        session = self.context.new_cdp_session(self.page)
        for kind in ("dragEnter", "dragOver", "drop"):
            session.send("Input.dispatchDragEvent", {"type": kind, "x": left, "y": top, "data": data})

    def shows(self, nodes, timeout=20_000):
        expect(self.disk).to_have_attribute("data-nodes", str(nodes), timeout=timeout)
        self.settle()

    def figure(self, name):
        """A dash stands there while it is measured again, which can begin between a look and a reading."""
        while (text := self[name].inner_text()) == "–":
            expect(self[name]).not_to_have_text("–", timeout=120_000)
        return float(text.replace("−", "-").replace(",", ""))

    def choose(self, menu, option=None, label=None):
        self.page.get_by_label(menu, exact=True).select_option(option, label=label)

    def download(self, label, path):
        with self.page.expect_download() as download:
            self.press(label)
        download.value.save_as(path)
        return path

    def point(self, r, theta):
        """Where a place is in the unit disk, as seen from the origin in either view."""
        extent = float(self.disk.get_attribute("data-extent"))
        return cmath.rect(r / extent if extent else math.tanh(r / 2), theta)
