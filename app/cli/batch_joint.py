"""`kotaisu batch --joint`: one fit of all the units, or one of each region side by side."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import replace

from app.analyses.units.overview import Failures
from app.analyses.units.split import Part
from app.jobs import Progress
from app.jobs.fitting import fit_here
from app.spreadsheets import Imported
from app.store import Store
from model.fit import Fit
from model.settings import Settings
from model.settings.joint import region_requests
from model.settings.validation import problems
from model.standard.proposal import Proposal
from model.table import YearlyTable
from model.units.proposal import usual_joint, whole_table
from model.units.shared_settings import Unit
from model.values import Refusal, notice, refuse_if_any

Run = Callable[[Sequence[Unit]], Failures]


def joint_import(parts: Mapping[str, Part], regions: Mapping[str, str]) -> Imported:
    """A unit that cannot be read stops the fit, since a total without it would pass for the whole."""
    refuse_if_any(
        notice("units.of_unit", name=name, text=problem)
        for name, part in parts.items()
        if isinstance(part, Refusal)
        for problem in part.problems
    )
    readable = {name: part for name, part in parts.items() if isinstance(part, Imported)}
    first = next(iter(readable.values()))
    units = {name: part.table.replace(region=regions.get(name)) for name, part in readable.items()}
    return replace(first, table=whole_table(units, first.roles))


def joint_settings(
    table: YearlyTable, proposal: Proposal, preset: str | None, *, by_region: bool
) -> Settings:
    """A settings file that says nothing of a joint fit gets the usual priors for one."""
    if preset == "standard" and proposal.settings.joint is None:
        raise Refusal(notice("joint.problem.needs_evidence"))
    joint = proposal.settings.joint or usual_joint(table)
    return proposal.settings.replace(joint=joint.replace(by_region=by_region and joint.by_region))


def fit_jointly(
    store: Store,
    table: YearlyTable,
    settings: Settings,
    seed: int,
    run: Run,
    progress: Progress,
    *,
    is_remote: bool,
) -> Fit:
    """`run` fits on the local pool or the cluster. The draws are the same however the work is spread."""
    refuse_if_any(problems(table, settings))
    whole = Unit("", table, settings, seed)
    regions = [Unit(name, *request) for name, request in region_requests(table, settings, seed).items()]
    if not store.fits.is_intact(whole.fit_id) and (regions or is_remote):
        refuse_if_any(
            notice("joint.problem.in_region", region=name, text=problem) if name else problem
            for name, found in run(regions or [whole]).items()
            for problem in found
        )
        if regions:
            from model.engine.joint.regions import merged  # here, so that a cached fit does not load PyMC

            store.fits.add(merged(table, settings, seed, [store.fits.get(each.fit_id) for each in regions]))
    return fit_here(store, table, settings, seed, progress)[0]
