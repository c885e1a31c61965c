import itertools

import pytest

from support.methods import ENGINES, METHODS, using


@pytest.fixture(params=list(itertools.product(METHODS, ENGINES)), ids="-".join)
def every_way(request):
    with using(*request.param):
        yield
