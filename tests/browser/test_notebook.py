"""`show`, in a real JupyterLab."""

import json
import os
import re
import secrets
import subprocess
import sys
import time

import networkx as nx
import pytest
from playwright.sync_api import expect

from hyperscope.core import InputError, embed, read_network
from hyperscope.viz import show
from support.visitor import Researcher

CELLS = [
    'from hyperscope.viz import show\nview = show("G710", color="ring")',
    "print('selected', *view.selection)",
    "import networkx as nx\nfrom hyperscope.core import embed, read_network\n"
    'other = show(embed(read_network(nx.karate_club_graph())), map="polar")',
    "print('selected', other.selection)",
    "import numpy as np\nfrom hyperscope.core import read_network\nfrom hyperscope.viz import show\n"
    "cloud = show(read_network(np.random.default_rng(0).uniform(-0.4, 0.4, (50, 5))))",
    "cloud.lassoed = ['3', '4']",
    "print('circled', len(cloud.lassoed))",
]


@pytest.fixture
def lab(tmp_path):
    """The address of a notebook with those cells."""
    cells = [
        {"cell_type": "code", "source": code, "metadata": {}, "outputs": [], "execution_count": None}
        for code in CELLS
    ]
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    (tmp_path / "n.ipynb").write_text(
        json.dumps({"cells": cells, "metadata": kernel, "nbformat": 4, "nbformat_minor": 4})
    )
    token, log = secrets.token_hex(), tmp_path / "log"
    folders = ("JUPYTER_CONFIG_DIR", "JUPYTER_DATA_DIR", "IPYTHONDIR")
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        f"--IdentityProvider.token={token}",
    ]
    offline = [
        "--LabApp.news_url=None",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with log.open("w") as output:
        process = subprocess.Popen(
            [sys.executable, "-m", "jupyterlab", *options, *offline],
            cwd=tmp_path,
            env=os.environ | {name: str(tmp_path / f".{name}") for name in folders},
            stdout=output,
            stderr=output,
        )
    try:
        deadline = time.monotonic() + 90
        while not (found := re.search(r"http://127.0.0.1:[1-9][0-9]*/", log.read_text())):
            assert process.poll() is None, log.read_text()
            assert time.monotonic() < deadline, log.read_text()
            time.sleep(0.1)
        yield f"{found[0]}lab/tree/n.ipynb?token={token}"
    finally:
        process.terminate()
        process.wait()


class Notebook(Researcher):
    def arrive_on_page(self):
        expect(self.page.get_by_text(re.compile(r"Python 3.*\| Idle"))).to_be_visible(timeout=90_000)

    def run(self, number):
        cell = self.page.locator(".jp-Notebook .jp-Cell").nth(number)
        cell.locator(".cm-content").click()
        self.page.keyboard.press("Control+Enter")
        return cell.locator(".jp-OutputArea")

    def look_at(self, output):
        self.disk = output.get_by_test_id("disk")
        expect(self.disk).to_have_attribute("aria-busy", "false", timeout=90_000)
        self.settle()


def test_a_grid_and_a_network_are_shown_and_their_selections_read(browser, lab):
    user = Notebook(browser, lab, viewport={"width": 1440, "height": 2000})
    user.look_at(user.run(0))
    user.click((1, 1), "G710")
    user.click((2, 12), "G710")
    expect(user["distance"]).to_have_text("3")
    expect(user.run(1)).to_contain_text("selected 1:1 2:12")
    for _ in range(4):  # further than the first patch reaches
        user.drag(0.8j, -0.8j)
    assert int(user.center.split(":")[0]) > 10

    user.look_at(user.run(2))
    expect(user["auc"]).to_be_visible()
    network = embed(read_network(nx.karate_club_graph()))
    user.page.mouse.click(*user.pixels(user.point(network.r[33], network.theta[33])))
    expect(user["node-a"]).to_have_text("33")
    expect(user.run(3)).to_contain_text("selected ['33']")
    user.page.get_by_text("No kernel?").click()
    copy = user.page.frame_locator("iframe[title='The saved copy']")
    expect(copy.get_by_label("Colour by")).to_contain_text("Misfit")
    expect(copy.get_by_test_id("disk")).to_have_attribute("data-nodes", "34")
    assert [
        url for url in user.requests if not url.startswith((lab.split("lab/")[0], "data:", "blob:"))
    ] == []
    user.context.close()


def test_five_dimensions_are_projected_and_the_lasso_is_set_and_read(browser, lab):
    user = Notebook(browser, lab, viewport={"width": 1440, "height": 2000})
    user.look_at(user.run(4))
    expect(user["trustworthiness"]).to_be_visible(timeout=60_000)
    user.run(5)
    expect(user["narrowed"]).to_contain_text("2 in the lasso")
    user.tool("Lasso")
    corners = [user.pixels(point) for point in (1.01, 1 + 1j, -1 + 1j, -1 - 1j, 1 - 1j)]
    user.page.mouse.move(*corners[0])
    user.page.mouse.down()
    for corner in corners[1:]:
        user.page.mouse.move(*corner)
    user.page.mouse.up()
    expect(user["narrowed"]).to_contain_text("50 in the lasso")
    expect(user.run(6)).to_contain_text("circled 50")
    user.context.close()


@pytest.mark.parametrize(
    ("subject", "settings", "cause"),
    [
        ("G711", {"select": [(7, 12), (8, 40)]}, "needs a Jupyter notebook"),
        ("G711", {"select": [(1, 7)]}, "run from 0 to 6"),
        ("G711", {"colour": "ring"}, "no setting 'colour'"),
        (nx.path_graph(3), {}, "neither a grid nor a network"),
    ],
)
def test_what_cannot_be_shown_is_refused(subject, settings, cause):
    with pytest.raises(InputError, match=cause):
        show(subject, **settings)
