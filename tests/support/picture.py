"""Takes the README's screenshot, into the file that is named."""

import sys

from playwright.sync_api import sync_playwright

from support import browsers
from support.server import serving
from support.visitor import Visitor

with sync_playwright() as playwright, serving("--port", "0") as server:
    visitor = Visitor(browsers.launch_chromium(playwright), f"{server.url}?grid=G711&select=4:3,5:19")
    visitor.page.screenshot(path=sys.argv[1])
