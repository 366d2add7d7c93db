"""How units grow: log growth = mean + habitat − crowding + unit + year + noise.

The units' own effects are integrated out.
"""

from typing import NamedTuple

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from model.dynamics import Numbers
from model.engine.joint.guess import Guess
from model.engine.joint.waves import coarsely, cosines, roughness
from model.engine.terms import from_prior, normal_logp, offset, standard_normal
from model.engine.variances import add_variance
from model.priors import LogNormal
from model.settings import Growth, Joint
from model.values import Array

BIRTHS_AND_DEATHS = 0.4  # over the head count, the variance that chance alone gives log growth
# A unit's effect wanders, as its neighbours rise and fall. Left out, that would hide movement.
WANDERING, SLOW_WAVES = LogNormal.between(0.003, 0.02), 2
MOST_BY_CHANCE = 0.1


class GrowthSpreads(NamedTuple):
    """Variances of log growth."""

    within: Numbers  # of one unit in one year
    between: Numbers  # of a unit in all years
    yearly: Numbers  # of all units in one year
    wandering: Numbers  # of a year's step in a unit's effect
    demographic: Array  # by unit, on top of `within`


def add_growth_spreads(growth: Growth, joint: Joint, guess: Guess) -> GrowthSpreads:
    return GrowthSpreads(
        add_variance("region_process_error", growth.process_error),
        add_variance("region_unit_growth_spread", joint.unit_growth_spread),
        add_variance("region_year_spread", joint.year_spread),
        add_variance("region_wandering", WANDERING),
        demographic_variance(guess),
    )


def demographic_variance(guess: Guess) -> Array:
    """At each unit's rough size, so that how much small units vary is not taken as evidence of their size."""
    return coarsely(np.minimum(BIRTHS_AND_DEATHS / np.exp(guess.log_population.mean(axis=1)), MOST_BY_CHANCE))


class Habitat:
    """What a unit's habitat and its crowding add to its log growth."""

    def __init__(self, joint: Joint, columns: Array) -> None:
        self.by_unit, self.crowding = pt.zeros(len(columns)), 0.0
        if joint.habitat:
            self.by_unit = columns @ from_prior(
                "region_habitat_effect", joint.habitat_effect, len(joint.habitat)
            )
        if joint.crowding:
            self.crowding = from_prior("region_crowding", joint.crowding)

    def at(self, head: Numbers, area: Numbers) -> Numbers:
        """Crowding is measured from the density of all units over all years, and so says nothing of size.

        It is nearly proportional to density, but bends, or one unit with a tiny area would decide it.
        """
        usual = head.sum() / area.sum()
        return self.by_unit[:, None] - self.crowding * (2 * (pt.log(head / area + usual) - pt.log(2 * usual)))


def add_growth(growth: Growth, spreads: GrowthSpreads, realised: Numbers, hazard: Numbers) -> Numbers:
    """The density of the `realised` log growth that habitat leaves. Returns what is typical of each unit."""
    within, between, yearly, _, demographic = spreads
    units, steps = len(demographic), hazard.type.shape[0]
    weights = 1 / (growth.process_error.median**2 + demographic)
    moved = cosines(steps) @ offset("years", steps - 1) * pt.sqrt(within) + offset("units") * pt.sqrt(between)
    common = (realised * (weights / weights.sum())[:, None]).sum(axis=0) + moved / np.sqrt(units)
    pm.Potential("years_jacobian", ((steps - 1) * pt.log(within) + pt.log(between)) / 2)
    mean = _add_mean(growth, common + hazard, yearly, steps)

    rest, variance = realised - common, within + demographic
    total, pooled = rest.sum(axis=1), variance + steps * between
    squares = pt.sum(rest**2, axis=1) - total**2 * between / pooled
    log_volume = (steps - 1) * pt.log(variance) + pt.log(pooled)
    for wave, size in zip(cosines(steps).T[:SLOW_WAVES], roughness(steps), strict=False):
        slow = spreads.wandering / size
        squares -= (rest * wave).sum(axis=1) ** 2 * slow / (variance + slow)
        log_volume += pt.log1p(slow / variance)
    pm.Potential("growth", -pt.sum(squares / variance + log_volume) / 2)
    unexplained = pt.sqrt(between * variance / pooled) * standard_normal("unit_growth", units)
    return mean + total * between / pooled + unexplained


def _add_mean(growth: Growth, by_year: Numbers, variance: Numbers, steps: int) -> Numbers:
    prior = growth.prior
    precision = steps / variance + prior.sigma**-2
    mean = (by_year.sum() / variance + prior.mu / prior.sigma**2) / precision
    mean += offset("growth") / pt.sqrt(precision)
    if growth.is_cut_off:
        bend = prior.sigma / 3
        pm.Potential("cut_off_jacobian", -pt.softplus(-mean / bend))
        mean = bend * pt.softplus(mean / bend)
    pm.Potential("growth_prior", normal_logp(mean, prior.mu, prior.sigma**2) - pt.log(precision) / 2)
    pm.Potential("year_effects", normal_logp(by_year, mean, variance).sum())
    return mean
