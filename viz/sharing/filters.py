"""The filters of a network as the text of a link's parameter, and back."""

import json
from collections.abc import Mapping

import msgspec

from hyperscope.core import InputError
from hyperscope.core.errors import quoted
from hyperscope.viz.records import to_json
from hyperscope.viz.sharing.parameters import NONE, read_choice
from hyperscope.viz.state.networks.columns import Filter, RangeFilter, ValueFilter
from hyperscope.viz.state.networks.view import NetworkViewState

_EXAMPLE = json.dumps({"column:class": {"hide": ["a"]}, "degree": {"least": 2}})


class FilterRecord(msgspec.Struct, forbid_unknown_fields=True):
    """One column's filter: texts to hide, the only texts to show, or bounds."""

    hide: list[str] | None = None
    only: list[str] | None = None
    least: float | None = None
    most: float | None = None


def write_filters(filters: Mapping[str, Filter]) -> str:
    """Return filters as a JSON object with a `FilterRecord` for each column. It is empty for none."""
    return to_json({key: _write_filter(each) for key, each in filters.items()}) if filters else ""


def read_filters(network_view: NetworkViewState, text: str) -> None:
    """Apply the filters in a text from `write_filters`, or raise `InputError`."""
    try:
        records = {} if text == NONE else msgspec.json.decode(text, type=dict[str, FilterRecord])
    except (msgspec.DecodeError, UnicodeError):
        raise InputError(f"{quoted(text)} is not a filter. Give one such as {_EXAMPLE}.") from None
    columns = network_view.current.columns
    filters: dict[str, Filter] = {}
    for key, record in records.items():
        column = columns[read_choice(key, columns)]
        if record.only is not None:
            filters[key] = ValueFilter(frozenset(record.only), only=True)
        elif record.hide:
            filters[key] = ValueFilter(frozenset(record.hide))
        elif (record.least, record.most) != (None, None):
            if column.numbers is None:
                raise InputError(f"{quoted(column.label)} holds text, so it has no range. Use hide or only.")
            filters[key] = RangeFilter(record.least, record.most)
    network_view.filters = filters


def _write_filter(chosen: Filter) -> dict[str, object]:
    if isinstance(chosen, ValueFilter):
        return {"only" if chosen.only else "hide": sorted(chosen.texts)}
    return {name: bound for name, bound in chosen._asdict().items() if bound is not None}
