"""Correct pieces of a lesson's file, to show beside a fault."""

import re
from textwrap import indent

WHOLE = """+++
title = "Squares"
scene = "grid={4,5}&select=0:0,2:1"

[task]
ask = "Click a vertex 3 steps from A."
goal = "grid.distance(A, B) == 3"
+++

B is {{ grid.distance(A, B) }} steps from A."""

PIECES = {
    r"slider|'(knobs|label|least|most|start)'": '[knobs]\np = { label = "Sides", least = 3, most = 8 }',
    r"'(hints|when|say)'": '[[task.hints]]\nwhen = "A.ring < 3"\nsay = "Go further out."',
    r"'number'|number = true": '[task]\nask = "How many?"\nnumber = true\ngoal = "answer == 15"',
    r"'tools'|Its tools": 'tools = ["triangle", "circle"]',
    r"'trace'|Its trace": 'trace = "line"',
    r"'diagram'|Its diagram,": 'diagram = "rules"',
    r"drawn\[": '[task]\nask = "Draw a triangle."\ngoal = "drawn and drawn[-1].angle_sum < 90"',
    r"network=": 'scene = "tab=networks&network=karate"',
}
"""Each piece, by a pattern of the messages that it answers."""


def example_for(message: str) -> str:
    """Return a correct example of the part that a message is about, or else of a whole lesson."""
    piece = next((piece for pattern, piece in PIECES.items() if re.search(pattern, message)), WHOLE)
    return f"A correct example:\n\n{indent(piece, '    ')}"
