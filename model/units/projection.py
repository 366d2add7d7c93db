"""All the units of a joint fit projected at once, each with its own yearly quota, and exchanging animals.

Growth is proportional, so a unit can be counted in multiples of its quota. The units then lie end to end as
the draws of one herd whose quota is one, and `model.planning` projects that herd, effort limit and all.
"""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from model.estimates.summaries import YearlyDraws
from model.places.movement import Movement
from model.planning.future import Assumptions, Future
from model.planning.origin import from_fit, kept_draws
from model.planning.plan import Plan, Rule
from model.planning.projection import project
from model.planning.record import CurrentRate
from model.planning.scenario import Scenario
from model.units.joint import JointUnits
from model.values import Array

RECENT_YEARS = 3
MOST_RATE = 0.6  # of a unit's animals that any quota asks for in its first year
_NO_QUOTA = 1e-9


@dataclass(frozen=True, eq=False)
class UnitFutures:
    """Arrays are units × draws. Of the scenario's plan, only the effort limit and the uptake apply."""

    units: JointUnits
    scenario: Scenario
    most_draws: int

    @cached_property
    def rows(self) -> np.ndarray:
        """Which of the draws that the whole's projection keeps are used here."""
        count = len(from_fit(self.units.fit).population)
        return np.linspace(0, count - 1, min(count, self.most_draws)).round().astype(int)

    def drawn(self, name: str) -> Array:
        """A variable of the fit, with the draws last."""
        values = self.units.fit.pooled(name)
        return np.moveaxis(values[kept_draws(len(values))[self.rows]], 0, -1).astype(float)

    @cached_property
    def past(self) -> Array:
        """Years × units × draws."""
        return np.ascontiguousarray(self.drawn("unit_population").swapaxes(0, 1))

    @property
    def steps(self) -> int:
        return self.scenario.target.year - self.units.fit.years[-1]

    @cached_property
    def today(self) -> Array:
        """The capture rate of the last year, or of the last three if that was higher."""
        stop = len(self.past) + self.units.last_reported + 1
        taken = self.units.inputs.taken.T[:stop, :, None][-RECENT_YEARS:]
        rates = taken / (self.past[:stop][-RECENT_YEARS:] + taken)
        return np.maximum(rates[-1], rates.mean(axis=0))

    @cached_property
    def first_peak(self) -> Array:
        """By unit: the median of what there will be to take from in the first year."""
        return np.median(self.peak(0, self.past[-1]), axis=1)

    @cached_property
    def most(self) -> Array:
        """By unit: the largest quota that it can be expected to fill in the first year."""
        limit = self.scenario.plan.effort_limit
        rate = np.minimum(limit * np.median(self.today, axis=1), MOST_RATE) if limit else MOST_RATE
        return np.floor(rate * self.first_peak / self.scenario.plan.uptake)

    def peak(self, step: int, population: Array) -> Array:
        return self._movement.after(population) * self._growth[step]

    def projected(self, quotas: Array) -> Array:
        """Steps × units × draws: the populations after each year's captures."""
        size, year = np.maximum(quotas, _NO_QUOTA)[:, None], self.units.fit.years[-1]
        herd = replace(
            from_fit(self.units.fit),
            past=YearlyDraws(range(year, year + 1), (self.past[-1] / size).reshape(-1, 1)),
            current_rates={"peak": CurrentRate(year, self.today.ravel())},
            indices={},
        )
        kept = {
            name: getattr(self.scenario.plan, name) for name in ("effort_limit", "effort_decline", "uptake")
        }
        future = _EndToEnd(herd, Assumptions(rate="peak"), self.steps, self, size)
        return (
            project(future, Plan(rule=Rule(amount=1), **kept)).herds.reshape(self.steps, len(size), -1) * size
        )

    def worth(self, quotas: Array) -> Array:
        """How far one more animal a year in a unit lowers the final total, by the chain rule run backward."""
        after, wanted = self.projected(quotas), self.scenario.plan.uptake * quotas[:, None]
        worth, carried = np.zeros(after.shape[1:]), np.ones(after.shape[1:])
        for step in reversed(range(self.steps)):
            peak = self.peak(step, after[step - 1] if step else self.past[-1])
            is_filled = peak - after[step] > wanted - 1e-6
            worth += carried * is_filled
            carried *= np.where(is_filled, 1, after[step] / np.maximum(peak, _NO_QUOTA)) * self._growth[step]
            carried = self._movement.expected(carried)
        return worth

    @cached_property
    def _growth(self) -> Array:
        """Steps × units × draws. Good and bad years, and any disease, are those of the whole's projection."""
        origin = from_fit(self.units.fit)
        whole = Future(origin, self.scenario.assumptions, self.steps)
        common = np.array(
            [whole.peak(step, np.ones_like(origin.herd))[:, self.rows] for step in range(self.steps)]
        )
        error = self.drawn("region_process_error")[self.units.region]
        noise = error * np.random.default_rng(0).standard_normal((self.steps, *error.shape)) - error**2 / 2
        return common * self.drawn("unit_growth_rate") / self.drawn("growth_rate") * np.exp(noise)

    @cached_property
    def _movement(self) -> Movement:
        region, has_far = self.units.region, "region_far_movement" in self.units.fit.draws
        is_in = np.equal.outer(np.arange(region.max() + 1), region).astype(float)
        return Movement(
            self.drawn("region_movement")[region],
            self.drawn("region_far_movement")[region] if has_far else 1.0,
            self.drawn("unit_arrival_share"),
            self.units.inputs.borders,
            lambda values: (is_in @ values)[region],
        )


@dataclass(frozen=True, eq=False)
class _EndToEnd(Future):
    futures: UnitFutures
    size: Array

    def peak(self, step: int, herd: Array) -> Array:
        return (self.futures.peak(step, herd.reshape(len(self.size), -1) * self.size) / self.size).reshape(
            1, -1
        )
