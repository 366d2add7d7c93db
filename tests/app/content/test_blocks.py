import math

import pytest

from app.content.blocks import density_decimals


@pytest.mark.parametrize(
    ("densities", "decimals"),
    [([12, 30, 0.2], 1), ([0.3, 0.5], 2), ([0, 0, 0.04, math.nan], 3), ([1e-9], 4), ([], 1)],
)
def test_sparse_animals_get_more_decimals(densities, decimals):
    assert density_decimals(densities) == decimals
