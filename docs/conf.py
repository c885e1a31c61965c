"""The configuration of Sphinx, with which `make docs` builds the manual.

The source folder is the root of the repository. That way the README is the front page, and the same links
work in the built manual and in a repository browser.
"""

import shutil
from importlib import metadata
from pathlib import Path

# The sidebar. The build fails if a page is missing from it.
CONTENTS = {
    "Tutorials": ["docs/tutorials/explore", "docs/tutorials/count", "docs/tutorials/embedding"],
    "The dashboard": [
        "docs/page",
        "docs/drawing",
        "docs/sharing",
        "docs/figures",
        "docs/teaching",
        "docs/site",
    ],
    "Python and the shell": [
        "docs/grids",
        "docs/python",
        "docs/counting",
        "docs/networks",
        "docs/reading",
        "docs/projection",
        "docs/hierarchies",
        "docs/model",
        "docs/commands",
        "docs/reference",
    ],
    "How it works": ["docs/paper", "docs/architecture", "docs/performance", "CONTRIBUTING"],
}

project = html_title = "Hyperscope"
release = metadata.version("hyperscope")

root_doc = "README"
include_patterns = ["README.md", "CONTRIBUTING.md", "docs", "docs/**"]
extensions = ["myst_parser", "sphinx.ext.autodoc", "sphinx.ext.napoleon"]
myst_heading_anchors = 3

default_role = "literal"  # docstrings put code between single backticks
add_module_names = False
autoclass_content = "both"
autodoc_member_order = "bysource"
autodoc_typehints = "none"  # the annotations name private types

html_theme = "furo"
html_favicon = "../assets/icon.svg"
html_copy_source = False
html_show_copyright = False


def add_sidebar(app, page, source):
    """Append the table of contents to the README, which cannot hold Sphinx's directives itself."""
    if page == root_doc:
        for caption, pages in CONTENTS.items():
            source[0] += "\n".join(["", "```{toctree}", ":hidden:", f":caption: {caption}", *pages, "```"])


def add_index(app, error):
    """Give the front page the name that web servers look for."""
    if error is None:
        shutil.copy(Path(app.outdir, f"{root_doc}.html"), Path(app.outdir, "index.html"))


def setup(app):
    app.connect("source-read", add_sidebar)
    app.connect("build-finished", add_index)
