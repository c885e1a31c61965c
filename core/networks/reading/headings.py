"""The headings by which columns are known."""

import re
from collections.abc import Iterable

_WORDS = {
    "name": "name id node vertex label word nodeid",
    "r": "r radius rho radial rad infhyprad hyprad",
    "theta": "theta angle phi θ φ angular inftheta",
    "kappa": "kappa κ infkappa",
    "x": "x",
    "y": "y",
    "z": "z",
    "t": "t time",
    "source": "source from src id1 node1 u fromnodeid nodea start head child hyponym subject",
    "target": "target to dst id2 node2 v tonodeid nodeb end tail parent hypernym object",
    "parent": "parent parentid parentname",
    "class": "class classes label labels category group type cluster community celltype color colour",
}
HEADINGS = {meaning: words.split() for meaning, words in _WORDS.items()}
"""The headings for each meaning, the surest first, in the form that `key_of` gives."""

_HEADER_PAIRS = [{"r", "theta"}, {"kappa", "theta"}, {"kappa", "r"}, {"source", "target"}]


def key_of(heading: str) -> str:
    """Return a heading's letters and digits in lower case, without a unit."""
    return re.sub(r"[\W_]", "", re.sub(r"[ _(\[](deg|degrees|rad|radians)[)\]]?$", "", heading.casefold()))


def find_heading(headings: Iterable[str], meaning: str) -> int | None:
    """Return the place of the heading that most surely has a meaning, if any has."""
    keys = list(map(key_of, headings))
    return next((keys.index(word) for word in HEADINGS[meaning] if word in keys), None)


def means(heading: str, meaning: str) -> bool:
    """Return whether a heading has a meaning."""
    return key_of(heading) in HEADINGS[meaning]


def is_identifier(heading: str) -> bool:
    """Return whether a heading says that its column identifies the rows, as item_id and index do."""
    return bool(re.search(r"(?i:(^|[\W_])(id|idx|index|key)$|^unnamed: 0$)|[a-z]I[dD]$", heading))


def is_known_header(cells: list[str]) -> bool:
    """Return whether a row must be a header, by its words alone."""
    keys = set(map(key_of, cells))
    meanings = {meaning for meaning, words in HEADINGS.items() if keys.intersection(words)}
    if keys == {"u", "v"}:  # two nodes may well be called u and v, or x and y
        return False
    named = len(keys - {"label"}) > 0 and "name" in meanings and len(keys) > 1
    return any(pair <= meanings for pair in _HEADER_PAIRS) or (
        named and ({"x", "y"} <= meanings or "parent" in meanings)
    )
