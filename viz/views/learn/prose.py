"""A lesson's Markdown as HTML. Markup in it stays text, and it loads no pictures."""

from urllib.parse import quote

from markdown_it import MarkdownIt
from markupsafe import Markup

from hyperscope.viz.lessons.script import LIVE

_MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")


def prose(text: str) -> Markup:
    """Return a lesson's Markdown as HTML, with its live values marked."""
    html: str = _MARKDOWN.render(text).replace("!<a ", "<a ")
    html = html.replace(f"{LIVE[1]}°", f"°{LIVE[1]}")  # or a line could break between them
    for mark, tag in zip(LIVE, ("<span class=live>", "</span>"), strict=True):
        html = html.replace(quote(mark), "").replace(mark, tag)
    return Markup(html)
