"""The unknowns of `model.places.movement`, and the growth that a path needs once its animals have moved."""

import numpy as np
import pytensor.tensor as pt

from model.dynamics import Numbers
from model.engine.terms import from_prior, standard_normal
from model.places.movement import Movement
from model.places.neighbours import Borders
from model.priors import LogitNormal
from model.settings import Joint

FAR = LogitNormal.between(0.02, 0.5)  # of the animals that leave, the share that passes the neighbours
# A unit's appeal is its area at 0, and its first year's population at 1.
ATTRACTION = LogitNormal.between(0.1, 0.9)
# The rest of its log appeal. With no neighbours known, this also says whether it lies beside crowded units.
SITUATION_SPREAD, SPREAD_WITHOUT_NEIGHBOURS = 0.3, 0.55


def situation_spread(borders: Borders) -> np.ndarray:
    return np.where(borders.has_any[:, 0], SITUATION_SPREAD, SPREAD_WITHOUT_NEIGHBOURS)


class Exchange:
    """Made before the populations, whose coordinates it guides."""

    def __init__(self, joint: Joint, borders: Borders, log_area: Numbers) -> None:
        self.borders, self.log_area = borders, log_area[:, :1]
        self.leaving = from_prior("region_movement", joint.movement)
        self.far = from_prior("region_far_movement", FAR) if joint.neighbours else 1.0
        self.attraction = from_prior("region_attraction", ATTRACTION)
        self.situation = situation_spread(borders) * standard_normal("situations", len(borders.neighbours))

    def appeal(self, log_head: Numbers) -> Numbers:
        log_density = log_head[:, :1] - self.log_area
        return pt.exp(self.situation[:, None] + self.log_area + self.attraction * log_density)

    def log_growth(self, head: Numbers, log_head: Numbers, log_peak: Numbers) -> Numbers:
        """Units × steps."""
        movement = Movement(self.leaving, self.far, self.appeal(log_head), self.borders, _everywhere)
        before = head[:, :-1]
        return log_peak[:, 1:] - pt.log(before + movement.arrivals(before)) - pt.log1p(-self.leaving)


def _everywhere(values: Numbers) -> Numbers:
    return values.sum(axis=0, keepdims=True)
