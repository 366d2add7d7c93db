"""Every unit's log population in every year, in coordinates that suit the sampler.

A path is the course common to all, plus the unit's level, plus its waves. Each level and wave is sampled in
standard deviations from a normal approximation to its posterior, so no variance makes a funnel.
"""

from collections.abc import Callable, Sequence

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from model.dynamics import Numbers
from model.engine.joint.exchange import Exchange
from model.engine.joint.growth import SLOW_WAVES, GrowthSpreads, Habitat
from model.engine.joint.guess import CAPTURES_PRECISION, Guess
from model.engine.joint.indices import Index
from model.engine.joint.waves import coarsely, cosines, roughness, zero_sum_offset
from model.engine.terms import normal_logp, offset
from model.engine.variances import add_variance
from model.priors import LogNormal
from model.settings.joint import JointInputs
from model.values import Array

DENSITY_SPREAD = LogNormal.between(0.25, 1.5)  # between units, in the first year
UNKNOWN_AREA_SPREAD = 0.8

_CAUTION = 6.0  # a precision that keeps a unit with no index near the path from which the step was taken
_USUAL_VARIANCES = np.array([0.06, 0.035, 0.008]) ** 2  # of growth: within, between and wandering


def add_log_areas(inputs: JointInputs, guess: Guess) -> Numbers:
    return pt.as_tensor(guess.log_area) if inputs.area is not None else _add_unknown_areas(guess)


def add_log_populations(
    taken: Array,
    log_area: Numbers,
    guess: Guess,
    indices: Sequence[Index],
    spreads: GrowthSpreads,
    exchange: Exchange,
    habitat: Habitat,
) -> Numbers:
    years = taken.shape[1]
    wander = cosines(years) @ (offset("course", years - 1) / (4 * np.arange(1, years)))
    course = guess.course + offset("level") / 4 + wander
    level = (log_area.mean(axis=1) + _levels(guess, indices))[:, None] + course

    def growth_along(waves: Array) -> Numbers:
        head = pt.exp(log_head := level + waves)
        local = habitat.at(np.exp(guess.log_population + waves), np.exp(guess.log_area))
        return exchange.log_growth(head, log_head, pt.log(head + taken)) - local[:, :-1]

    return level + _waves(guess, spreads, growth_along)


def add_first_densities(log_density: Numbers, units: int) -> Numbers:
    """Returns them less their mean."""
    first = log_density - log_density.mean()
    variance = add_variance("region_density_spread", DENSITY_SPREAD)
    pm.Potential("first_densities", -(pt.sum(first**2) / variance + (units - 1) * pt.log(variance)) / 2)
    return first


def _add_unknown_areas(guess: Guess) -> Numbers:
    """As shares of the whole. All of a unit's indices miss the same area, so their biases cannot stand in."""
    known = guess.log_area[:, 0] - guess.log_area.mean()
    log_size = known + zero_sum_offset("area", len(known)) / 3
    pm.Potential("areas", normal_logp(log_size, 0, UNKNOWN_AREA_SPREAD**2).sum())
    share = pm.Deterministic("unit_area_share", pt.exp(log_size) / pt.exp(log_size).sum())
    return pt.log(share)[:, None] * np.ones(guess.log_area.shape)


def _levels(guess: Guess, indices: Sequence[Index]) -> Numbers:
    total, precision = CAPTURES_PRECISION * guess.level, np.full(len(guess.level), CAPTURES_PRECISION)
    for each in indices:
        trust = each.is_in_unit * each.response / each.bias_variance
        total, precision = total + trust * each.by_unit, precision + trust * each.response
    return _departures("levels", pt.as_tensor(total / precision), pt.as_tensor(precision), len(guess.level))


def _waves(guess: Guess, spreads: GrowthSpreads, growth_along: Callable[[Array], Numbers]) -> Numbers:
    """Each unit's departures from the common course: between what its indices show, and even growth.

    The path of even growth is one Newton step from a smooth path through the indices.
    """
    units, years = guess.log_population.shape
    basis, by_source = _principal_paths(years)
    zeros = np.zeros((units, years))
    shown = sum((each.weight * each.rest for each in guess.indices.values()), zeros) @ basis
    weight = sum((each.weight for each in guess.indices.values()), zeros).mean(axis=1, keepdims=True)
    weight += _CAUTION
    smooth = shown / (weight + 1 / (_USUAL_VARIANCES @ by_source))
    steps_to_waves = np.tri(years, years - 1, -1).T @ basis
    even = smooth - growth_along(smooth @ basis.T) @ steps_to_waves

    noise = spreads.within + spreads.demographic[:, None]
    prior = 1 / (noise * by_source[0] + spreads.between * by_source[1] + spreads.wandering * by_source[2])
    precision = prior + coarsely(weight)
    shown *= coarsely(weight) / weight
    centre = (even - even.mean(axis=0)) * (prior / precision) + shown * (1 / precision)
    return _departures("waves", centre, precision, units, years - 1) @ basis.T


def _principal_paths(years: int) -> tuple[Array, Array]:
    """Years × waves that usual growth leaves independent, and their variances from each of its sources."""
    summed = np.tri(years, years - 1, -1)
    summed -= summed.mean(axis=0)
    slow = (cosines(years - 1) / np.sqrt(roughness(years - 1)))[:, :SLOW_WAVES]
    sources = summed, summed.sum(axis=1, keepdims=True), summed @ slow
    usual = sum(variance * each @ each.T for variance, each in zip(_USUAL_VARIANCES, sources, strict=True))
    basis = np.linalg.eigh(usual)[1][:, 1:]
    basis *= np.sign(basis[0])
    return basis, np.array([np.sum((basis.T @ each) ** 2, axis=1) for each in sources])


def _departures(name: str, centre: Numbers, precision: Numbers, *shape: int) -> Numbers:
    """The common course takes up one unit's freedom, which gives the Jacobian its second term."""
    root = pt.sqrt(precision)
    pm.Potential(f"{name}_jacobian", pt.log(root.sum(axis=0)).sum() - pt.log(root).sum())
    return centre - centre.mean(axis=0) + zero_sum_offset(name, *shape) * (1 / root)
