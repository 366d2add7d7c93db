"""The joint model of one region's units.

The populations inside it are those that the units' responses to their captures imply. The true ones are these
times the allowance, for what no number of units can reveal: unrecorded kills, or heavy culling where growth
is also high. Surveys and the anchor's prior describe the true ones, and so does all that is reported.
"""

from functools import cache

import numpy as np
import pymc as pm
import pytensor.tensor as pt

from model.dynamics import Numbers
from model.engine.joint.captures import add_capture_model, add_last_ceiling
from model.engine.joint.exchange import Exchange
from model.engine.joint.growth import GrowthSpreads, Habitat, add_growth, add_growth_spreads
from model.engine.joint.guess import guess
from model.engine.joint.indices import Index
from model.engine.joint.populations import add_first_densities, add_log_areas, add_log_populations
from model.engine.latent.losses import add_captures, add_hazard, add_yet_to_die
from model.engine.terms import from_prior, normal_logp
from model.settings import Joint, Settings
from model.settings.joint import JointInputs

RECENT_YEARS = 3


def build_joint_model(inputs: JointInputs, settings: Settings, joint: Joint) -> pm.Model:
    rough, whole = guess(inputs, settings), inputs.whole
    numbers = {name: number for number, name in enumerate(whole.series)}
    with pm.Model() as model:
        indices = [Index(numbers[name], name, inputs, joint, each) for name, each in rough.indices.items()]
        spreads = add_growth_spreads(settings.growth, joint, rough)
        log_area = add_log_areas(inputs, rough)
        exchange, habitat = Exchange(joint, inputs.borders, log_area), Habitat(joint, inputs.habitat)
        log_head = add_log_populations(inputs.taken, log_area, rough, indices, spreads, exchange, habitat)
        head, area, taken = pt.exp(log_head), pt.exp(log_area), inputs.taken
        if whole.unreported:
            taken = taken * (add_captures(whole) / np.maximum(whole.taken, 1e-9))
        log_peak, local = pt.log(head + taken), habitat.at(head, area)
        realised = exchange.log_growth(head, log_head, log_peak) - local[:, :-1]
        hazard = pt.specify_shape(add_hazard(settings.mortality, whole), len(whole.step_years))
        log_growth = add_growth(settings.growth, spreads, realised, hazard) + local[:, -1]
        first_density = add_first_densities(log_peak[:, 0] - log_area[:, 0], len(inputs.units))
        add_capture_model(inputs.taken, log_head, log_peak, first_density)
        add_last_ceiling(inputs.taken[:, -1], head[:, -1])

        allowance = from_prior("region_allowance", joint.allowance)
        yet_to_die = add_yet_to_die(hazard) if whole.sees_deaths_in_part else 0

        @cache
        def log_seen(taken_before: float | None) -> Numbers:
            if taken_before is None:
                return log_head
            return pt.log(head + (1 - taken_before) * taken) + yet_to_die

        log_usual = pt.log(head.sum(axis=0) / area.sum(axis=0)).mean()
        for index in indices:
            index.observe(log_seen(index.series.share_taken_before) - log_area, log_usual, pt.log(allowance))
        for name, each in whole.series.items():
            if each.series.kind == "survey":
                _add_survey(
                    numbers[name], name, inputs, log_seen(each.series.share_taken_before) + pt.log(allowance)
                )

        anchor, total = settings.anchor, pm.Deterministic("population", allowance * head.sum(axis=0))
        anchored = pt.log(total[whole.years.index(anchor.year)])
        pm.Potential("anchor_prior", normal_logp(anchored, anchor.prior.mu, anchor.prior.sigma**2))
        pm.Deterministic("unit_population", allowance * head)
        appeal = exchange.appeal(log_head)[:, 0]
        pm.Deterministic("unit_arrival_share", appeal / appeal.sum())
        _report_growth(log_growth, spreads, head, taken / head, allowance)
    return model


def _add_survey(number: int, name: str, inputs: JointInputs, log_seen: Numbers) -> None:
    cells = np.nonzero(inputs.series(name, "present"))
    variance = np.log1p(inputs.series(name, "cv")[cells] ** 2)
    logs = np.log(inputs.series(name, "observed")[cells])
    pm.Potential(f"series_{number}", normal_logp(logs, log_seen[cells] - variance / 2, variance).sum())


def _report_growth(
    log_growth: Numbers, spreads: GrowthSpreads, head: Numbers, odds: Numbers, allowance: Numbers
) -> None:
    """Mean rates for projection, at which the true populations keep their trend under recent captures."""
    odds, share = odds[:, -RECENT_YEARS:].mean(axis=1), head[:, -1] / head[:, -1].sum()
    rate = pt.exp(log_growth + (spreads.within + spreads.yearly) / 2) * (1 + odds / allowance) / (1 + odds)
    pm.Deterministic("growth_rate", pt.sum(share * pm.Deterministic("unit_growth_rate", rate)))
    pm.Deterministic("process_error", pt.sqrt(spreads.yearly + spreads.within * pt.sum(share**2)))
