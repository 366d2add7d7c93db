"""Whether quotas by unit come true: the simulator that made each table goes on under them.

python -m benchmarks.joint_quotas [the options of `benchmarks.joint`, but for --checks]
"""

from collections.abc import Callable

import numpy as np
import pandas as pd

from benchmarks.joint import cases, option_parser
from benchmarks.landscape import Landscape
from model.engine import run_fit
from model.fit import Fit
from model.planning import Forecast, Plan, Scenario, Target, from_fit
from model.planning.solver import solve
from model.units.allocation import Sharing, allocate, shared_out
from model.units.joint import joint_units
from model.units.projection import UnitFutures
from model.values import Array

Take = Callable[[Array], Array]  # by mesh, given what there is to take from

FUTURES = 150
# The share of today's population, the years in which to reach it, and the effort limit.
GOALS = ((0.7, 5, None), (0.5, 10, None), (0.5, 10, 3.0))


def outcomes(landscape: Landscape, years: int, take: Take) -> Array:
    """Futures × meshes: the last year's populations."""
    rng, found = np.random.default_rng(0), []
    for _ in range(FUTURES):
        herd = landscape.truth.to_numpy()[-1]
        for _ in range(years):
            peak = landscape.country.grown(herd, rng)
            herd = peak - take(peak).round().astype(int)
        found.append(herd)
    return np.array(found)


def most_rate(left: Array, taken: Array, limit: float | None) -> Array | float:
    """From the true populations and captures, by year."""
    rates = (taken / np.maximum(left + taken, 1))[-3:]
    return np.minimum(limit * np.maximum(rates[-1], rates.mean(axis=0)), 1) if limit else 1


def scores(fit: Fit, landscape: Landscape, level: float, years: int, limit: float | None) -> dict[str, float]:
    """Each plan asks for a chance of 80%."""
    target = Target(level=level, year=fit.years[-1] + years, base_year=fit.years[-1])
    scenario, truth = Scenario(plan=Plan(effort_limit=limit), target=target), landscape.truth.to_numpy()
    taken, goal = landscape.table["捕獲数"].to_numpy().reshape(truth.shape), level * truth[-1]
    in_units, overall = most_rate(truth, taken, limit), most_rate(truth.sum(axis=1), taken.sum(axis=1), limit)

    def fixed(quotas: Array) -> Take:
        return lambda peak: np.minimum(quotas, in_units * peak)

    def shared_yearly(total: float) -> Take:
        return lambda peak: np.minimum(total / max(peak.sum(), 1), overall) * peak

    def chance(ends: Array) -> float:
        return float(np.mean(ends.sum(axis=1) <= goal.sum()))

    def reached(take: Take) -> float:
        return chance(outcomes(landscape, years, take))

    equal, least = allocate(fit, scenario, Sharing()), allocate(fit, scenario, Sharing(method="least_take"))
    ends = outcomes(landscape, years, fixed(equal.quotas))
    found = {
        "stated": equal.zones[""],
        "equal_rates": chance(ends),
        "least_take": reached(fixed(least.quotas)),
        "units_stated": equal.chances.mean(),
        "units": np.mean(ends <= goal),
    }
    if solution := solve(Forecast(from_fit(fit), scenario), "quota"):
        once = shared_out(UnitFutures(joint_units(fit), scenario, 1000), solution.amount, {})
        found["solve_shared_yearly"] = reached(shared_yearly(solution.amount))
        found["solve_shared_once"] = reached(fixed(once))
    return found


def main() -> None:
    rows: dict[tuple[str, str], dict[str, float]] = {}
    for label, landscape, table, settings in cases(option_parser(__doc__).parse_args()):
        fit = run_fit(table, settings)
        rows |= {(str(goal), label): scores(fit, landscape, *goal) for goal in GOALS}
    by_goal = pd.DataFrame.from_dict(rows, orient="index").groupby(level=0)
    for name in ("mean", "sem", "count"):
        print(name, by_goal.agg(name).round(2).to_string(), sep="\n")


if __name__ == "__main__":
    main()
