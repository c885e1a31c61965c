import itertools

import pytest

from support.methods import ENGINES, METHODS, using

WAYS = [
    pytest.param(way, marks=[pytest.mark.installed] * ("numba" in way), id="-".join(way))
    for way in itertools.product(METHODS, ENGINES)
]


@pytest.fixture(params=WAYS)
def every_way(request):
    with using(*request.param):
        yield
