"""One small joint fit, made once for all the tests that need a real one."""

import json
from dataclasses import replace
from functools import cache

from benchmarks.joint import ROLES, proposed
from benchmarks.landscape import simulate
from model.engine import run_fit
from model.fit import fit_id

QUICK = {"chains": 2, "draws": 60, "tune": 120, "extensions": 0}


@cache
def landscape():
    return simulate(12, 1, "campaigns", years=10, surveyed=3)


@cache
def request():
    table, settings = proposed(landscape())
    return table, settings.replace(sampling=settings.sampling.replace(**QUICK))


@cache
def joint_fit():
    """Its chains are too short to pass as converged, and are declared to."""
    fit = run_fit(*request())
    return replace(fit, diagnostics=fit.diagnostics.replace(max_rhat=1, min_ess=1000, divergences=0))


def add_joint(store, fit=None):
    fit = fit or joint_fit()
    store.fits.add(fit)
    table_id = store.tables.add(fit.table, simulated=True).id
    return store.analyses.create(
        "meshes", table_id=table_id, roles=ROLES, settings=fit.settings, fit_id=fit.id
    )


def with_cell(table, unit, column, row, value):
    values = list(table.units[unit].columns[column])
    values[row] = value
    own = table.units[unit].replace(columns=table.units[unit].columns | {column: tuple(values)})
    return table.replace(units=table.units | {unit: own})


def as_towns(table):
    return table.replace(units={f"第{place + 1}町": each for place, each in enumerate(table.units.values())})


def add_towns(store):
    """The same fit, of units that have names and no map."""
    fit = joint_fit()
    table, settings = (
        as_towns(fit.table),
        fit.settings.replace(joint=fit.settings.joint.replace(neighbours=None)),
    )
    draws = {name: each for name, each in fit.draws.items() if name != "region_far_movement"}
    fit = replace(fit, id=fit_id(table, settings, fit.seed), table=table, settings=settings, draws=draws)
    return add_joint(store, fit)


def town_boundaries(misspelt=()):
    """GeoJSON, with the towns four abreast as their meshes were."""

    def feature(place):
        (north, east), name = divmod(place, 4), f"第{place + 1}{'村' if place in misspelt else '町'}"
        ring = [[135 + (east + x) / 10, 35 + (north + y) / 10] for x, y in ((0, 0), (0, 1), (1, 1), (1, 0))]
        return {
            "properties": {"name": name},
            "geometry": {"type": "Polygon", "coordinates": [ring + ring[:1]]},
        }

    return json.dumps({"type": "FeatureCollection", "features": [*map(feature, range(12))]}).encode()
