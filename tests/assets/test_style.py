"""Both renderers read their sizes from assets/style.json."""

import json
import re
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
STYLE = json.loads((ROOT / "assets" / "style.json").read_text())


@pytest.mark.parametrize("files", ["assets/**/*.js", "viz/figure/*.py"])
def test_a_renderer_reads_every_size(files):
    words = set(re.findall(r"\w+", "".join(path.read_text("utf-8") for path in ROOT.glob(files))))
    assert [
        key for group in ("tiling", "marks", "drawing", "network") for key in STYLE[group] if key not in words
    ] == []
