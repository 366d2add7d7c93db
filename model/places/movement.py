"""How animals cross between units. The same arithmetic serves the PyMC model and the projections.

Each year a share of every unit's animals leaves. Most settle in a neighbour, and the rest anywhere, as do all
that leave a unit with no known neighbour. Among the units open to them, they choose in proportion to appeal.
"""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from model.dynamics import Numbers
from model.places.neighbours import Borders


@dataclass(frozen=True, eq=False)
class Movement:
    """Arrays have a row for each unit, and a column for each year or draw."""

    leaving: Numbers
    far: Numbers  # the share of those leaving that goes beyond the neighbours
    appeal: Numbers
    borders: Borders
    everywhere: Callable[[Numbers], Numbers]  # the sum over the units that animals can reach

    def after(self, head: Numbers) -> Numbers:
        return (1 - self.leaving) * (head + self.arrivals(head))

    def arrivals(self, head: Numbers) -> Numbers:
        """Over the share that stays, so that they add to the head count before any leave."""
        has_any, (near, far) = self.borders.has_any, self._pulls
        roaming = self.far * self.everywhere(has_any * head) + self.everywhere(~has_any * head)
        return self.appeal * (self.borders.around(near * head) + far * roaming)

    def expected(self, values: Numbers) -> Numbers:
        """For an animal in each unit, the mean of these values where it will be. The transpose of `after`."""
        (near, far), offered = self._pulls, self.appeal * values
        roaming = np.where(self.borders.has_any, self.far, 1)
        elsewhere = near * self.borders.around(offered) + roaming * far * self.everywhere(offered)
        return (1 - self.leaving) * (values + elsewhere)

    @cached_property
    def _pulls(self) -> tuple[Numbers, Numbers]:
        """What one unit of appeal draws from each animal next door, and from each that roams."""
        odds, nearby = self.leaving / (1 - self.leaving), self.borders.around(self.appeal)
        near = odds * (1 - self.far) / (nearby + ~self.borders.has_any)
        return near, odds / self.everywhere(self.appeal)
