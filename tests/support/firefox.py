"""Drives an ordinary Firefox through WebDriver BiDi. Playwright can drive only its own patched build."""

import base64
import io
import itertools
import json
import re
import subprocess
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import numpy as np
import websocket
from PIL import Image

FIND = """(function find(root, selector) {
  for (const element of root.querySelectorAll("*")) {
    if (element.matches(selector)) return element;
    const found = element.shadowRoot && find(element.shadowRoot, selector);
    if (found) return found;
  }
})"""


@contextmanager
def running(path):
    """A headless Firefox with a fresh profile."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as profile:
        log = Path(profile, "log")
        options = ["--headless", "--no-remote", "--profile", profile, "--remote-debugging-port", "0"]
        with log.open("w") as output:
            process = subprocess.Popen([path, *options, "about:blank"], stdout=output, stderr=output)
        try:
            deadline = time.monotonic() + 90
            while not (found := re.search(r"listening on (ws://\S+)", log.read_text())):
                assert process.poll() is None, log.read_text()
                assert time.monotonic() < deadline, "Firefox did not start."
                time.sleep(0.05)
            yield Firefox(found[1])
        finally:
            process.terminate()
            process.wait()


class Firefox:
    """One tab. Selectors are CSS, and are matched inside shadow roots too."""

    def __init__(self, address):
        self._socket = websocket.create_connection(f"{address}/session", timeout=90, suppress_origin=True)
        self._numbers, self.errors = itertools.count(), []
        self._call("session.new", capabilities={})
        self._call("session.subscribe", events=["log.entryAdded"])
        self._tab = self._call("browsingContext.create", type="tab")["context"]
        self._call("browsingContext.setViewport", context=self._tab, viewport={"width": 1440, "height": 900})

    def goto(self, url):
        self._call("browsingContext.navigate", context=self._tab, url=url, wait="complete")

    def reload(self):
        self._call("browsingContext.reload", context=self._tab, wait="complete")

    def evaluate(self, expression):
        """The value of a JavaScript expression, by way of JSON."""
        code = f"(async () => JSON.stringify((await ({expression})) ?? null))()"
        answer = self._call(
            "script.evaluate", expression=code, target={"context": self._tab}, awaitPromise=True
        )
        assert answer["type"] == "success", answer
        return json.loads(answer["result"]["value"])

    def read(self, selector, member):
        """A member of an element, such as `textContent`, or None if there is no such element."""
        return self.evaluate(f"{FIND}(document, {json.dumps(selector)})?.{member}")

    def wait_for(self, selector, text=""):
        self.until(lambda: (found := self.read(selector, "textContent")) is not None and text in found)

    def until(self, condition):
        deadline = time.monotonic() + 60
        while not condition():
            assert time.monotonic() < deadline, f"It never came true. The errors were {self.errors}."
            time.sleep(0.05)

    def box(self, selector):
        self.wait_for(selector)
        return self.read(selector, "getBoundingClientRect()")

    def click(self, selector):
        box = self.box(selector)
        self.drag((box["x"] + box["width"] / 2, box["y"] + box["height"] / 2))

    def drag(self, *points):
        """Press at the first point, move through the others, and release."""
        first, *others = ({"type": "pointerMove", "x": round(x), "y": round(y)} for x, y in points)
        steps = [first, {"type": "pointerDown", "button": 0}, *others, {"type": "pointerUp", "button": 0}]
        mouse = {"type": "pointer", "id": "mouse", "actions": steps}
        self._call("input.performActions", context=self._tab, actions=[mouse])

    def picture(self, selector):
        """An element as an array of rows, columns and RGB."""
        box = self.box(selector)
        png = base64.b64decode(self._call("browsingContext.captureScreenshot", context=self._tab)["data"])
        whole = Image.open(io.BytesIO(png)).convert("RGB")
        return np.array(whole.crop([round(box[side]) for side in ("left", "top", "right", "bottom")]), int)

    def _call(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv())).get("id") != number:
            if message["params"].get("level") == "error":
                self.errors.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]
