"""Joint fits of simulated meshes: whether the intervals hold the truth, their width, and their cost.

python -m benchmarks.joint [--units 40] [--tables 20] [--first 100] [--chains 2 --draws 100]
                           [--no-map] [--herd deer|roaming|crowded|boar] [--checks]
"""

import argparse
import resource
import time
from collections.abc import Iterator

import numpy as np
import pandas as pd

from benchmarks.landscape import CULLING, HERDS, Landscape, simulate
from model.checks import run_checks
from model.engine import run_fit, warm_up
from model.fit import Fit
from model.roles import ColumnRole
from model.settings import Settings, Species
from model.table import YearlyTable
from model.units.proposal import propose_joint, whole_table

ROLES = (
    ColumnRole(column="捕獲数", role="removal"),
    ColumnRole(column="糞塊密度", role="index"),
    ColumnRole(column="目撃数", role="count"),
    ColumnRole(column="出猟人日", role="effort", of="目撃数"),
    ColumnRole(column="森林面積", role="area"),
    ColumnRole(column="区画法推定個体数", role="survey"),
)


def proposed(landscape: Landscape, species: Species = "deer") -> tuple[YearlyTable, Settings]:
    roles = tuple(each for each in ROLES if each.column in landscape.table)
    units = {name: YearlyTable.from_frame(landscape.table.xs(name, level=1)) for name in landscape.truth}
    table = whole_table(units, roles)
    return table, propose_joint(table, roles, species).settings


def scores(fit: Fit, truth: pd.DataFrame) -> dict[str, float]:
    """Of the last year, but for `all_years`."""
    true = truth.to_numpy().T
    low, median, high = np.quantile(fit.population, [0.05, 0.5, 0.95], axis=0)
    lows, highs = np.quantile(fit.pooled("unit_population")[..., -1], [0.05, 0.95], axis=0)
    held = (low <= true.sum(axis=0)) & (true.sum(axis=0) <= high)
    return {
        "ratio": median[-1] / true[:, -1].sum(),
        "total_held": float(held[-1]),
        "all_years": held.mean(),
        "total_width": np.log(high[-1] / low[-1]),
        "units_held": np.mean((lows <= true[:, -1]) & (true[:, -1] <= highs)),
        "unit_width": np.mean(np.log(highs / lows)),
        "rhat": fit.diagnostics.max_rhat,
        "ess": fit.diagnostics.min_ess,
        "divergences": fit.diagnostics.divergences,
    }


def option_parser(description: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description)
    for name, default in {"units": 40, "tables": 20, "first": 100, "chains": 4, "draws": 0}.items():
        parser.add_argument(f"--{name}", type=int, default=default)
    parser.add_argument("--no-map", action="store_true", help="the fit is not told which units touch")
    parser.add_argument("--herd", choices=HERDS, default="deer")
    return parser


def cases(options: argparse.Namespace) -> Iterator[tuple[str, Landscape, YearlyTable, Settings]]:
    for seed in range(options.first, options.first + options.tables):
        culling = CULLING[seed % len(CULLING)]
        landscape = simulate(options.units, seed, culling, kind=HERDS[options.herd])
        table, settings = proposed(landscape, "boar" if options.herd == "boar" else "deer")
        if options.no_map and settings.joint:
            settings = settings.replace(joint=settings.joint.replace(neighbours=None))
        if options.draws:  # short chains, which tell the intervals but do not pass as converged
            short = settings.sampling.replace(
                chains=options.chains, draws=options.draws, tune=200, extensions=0
            )
            settings = settings.replace(sampling=short)
        yield f"{seed} {culling}", landscape, table, settings


def main() -> None:
    parser = option_parser(__doc__)
    parser.add_argument("--checks", action="store_true", help="also give the checks' verdicts")
    options, rows = parser.parse_args(), []
    warm_up()
    for label, landscape, table, settings in cases(options):
        wall, processor = time.perf_counter(), time.process_time()
        fit = run_fit(table, settings)
        spent = {"wall_s": time.perf_counter() - wall, "processor_s": time.process_time() - processor}
        rows.append(scores(fit, landscape.truth) | spent)
        print(label, *(f"{name} {value:.3f}" for name, value in rows[-1].items()), flush=True)
        if options.checks:
            print("   ", *(f"{name} {result.verdict}" for name, result in run_checks(fit)), flush=True)
    print(pd.DataFrame(rows).agg(["mean", "median", "min", "max"]).round(3).to_string())
    print(f"Peak memory {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / 2**20:.2f} GB")


if __name__ == "__main__":
    main()
