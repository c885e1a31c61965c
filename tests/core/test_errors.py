"""The message for work whose library is missing."""

import importlib

import pytest

from hyperscope.core import InputError
from hyperscope.core.errors import needs_installed


def test_a_missing_library_is_told_with_the_command_that_does_the_work():
    with pytest.raises(InputError) as caught, needs_installed("Flying", "hyperscope fly FILE"):
        importlib.import_module("no_such_library")
    assert str(caught.value) == (
        "Flying needs the installed version of Hyperscope. Install it, and run: hyperscope fly FILE"
    )


def test_a_library_that_is_there_but_broken_is_not_called_missing():
    with pytest.raises(ImportError, match="no_such_name"), needs_installed("Flying", "hyperscope fly FILE"):
        from math import no_such_name  # noqa: F401
