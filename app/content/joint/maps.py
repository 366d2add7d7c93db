"""What a map can show, each in classes that stay the same from year to year."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from app.content.blocks import Areas, Axis, Chart, Column, Scheme, density_decimals
from app.translations.voice import Voice
from model.fit import Fit
from model.places.outlines import Outline
from model.planning.origin import from_fit
from model.planning.scenario import Forecast, Scenario
from model.planning.slider import position, round_step, slider_amounts
from model.units.allocation import Allocation, Sharing, shared_out
from model.units.joint import joint_units
from model.units.projection import UnitFutures
from model.values import Array

_CLASSES = 6
_CHANGES = (-0.4, -0.2, -0.05, 0.05, 0.2, 0.4)
_WIDTHS = (2, 2.5, 3, 4, 6)
_SLIDER_DRAWS = 200  # enough for medians


@dataclass(frozen=True, eq=False)
class Theme:
    name: str
    column: Column  # its heading has the unit
    note: str
    frames: Array  # frames × units, NaN where there is no value
    captions: Sequence[str]  # by frame
    breaks: Sequence[float]
    scheme: Scheme = "amount"

    @property
    def classes(self) -> np.ndarray:
        """-1 for no value."""
        return np.where(np.isnan(self.frames), -1, np.digitize(self.frames, self.breaks))

    def legend(self, voice: Voice) -> list[str]:
        ends = [f"{each:.0%}" if self.column.style == "percent" else f"{each:,g}" for each in self.breaks]
        between = [voice("joint.map.between", low=low, high=high) for low, high in pairwise(ends)]
        return [voice("joint.map.under", value=ends[0]), *between, voice("joint.map.over", value=ends[-1])]


def yearly_themes(fit: Fit, voice: Voice) -> list[Theme]:
    """A frame for each year."""
    units, years = joint_units(fit), [voice.year(year) for year in fit.years]
    low, median, high = units.limits
    rate = _theme("capture_rate", units.capture_rate.T, years, voice, percent=True)
    return [
        _size_theme(fit, median.T, years, voice),
        replace(
            _theme("trend", units.change.T, years, voice, percent=True), breaks=_CHANGES, scheme="change"
        ),
        rate,
        replace(_theme("uncertainty", (high / low).T, years, voice), breaks=_WIDTHS, scheme="doubt"),
    ]


def quota_theme(allocation: Allocation, voice: Voice) -> Theme:
    caption = voice("joint.map.total", head=voice.head(allocation.total))
    return _theme("quota", allocation.quotas[None].astype(float), [caption], voice, decimals=0)


def slider_themes(fit: Fit, forecast: Forecast, sharing: Sharing, voice: Voice) -> list[Theme]:
    """A frame for each of the slider's positions."""
    amounts = tuple(slider_amounts(forecast))
    quotas, populations = _by_position(
        fit, forecast.scenario.at_zero(), amounts, tuple(sharing.fixed.items())
    )
    captions = [voice("joint.map.total", head=voice.head(each.sum())) for each in quotas]
    year, now = voice.year(forecast.scenario.target.year), joint_units(fit).median[:, -1:].T
    size = _size_theme(fit, populations, [f"{year} / {each}" for each in captions], voice)
    size = replace(size, breaks=_size_theme(fit, now, [""], voice).breaks, note=voice("joint.map.projected"))
    return [
        size,
        replace(_theme("quota", quotas, captions, voice, decimals=0), note=voice("joint.map.shared")),
    ]


@lru_cache(maxsize=8)
def _by_position(
    fit: Fit, scenario: Scenario, amounts: tuple[float, ...], fixed: tuple[tuple[str, int], ...]
) -> tuple[Array, Array]:
    """The units' medians are scaled to add up to the board's own, so that the room sees one answer."""
    futures, forecast = (
        UnitFutures(joint_units(fit), scenario, _SLIDER_DRAWS),
        Forecast(from_fit(fit), scenario),
    )
    quotas, populations = [], []
    for amount in amounts:
        stop = position(forecast, amount)
        total = amount if scenario.plan.rule.kind == "quota" else stop.mean_captures or 0
        quotas.append(shared_out(futures, total, dict(fixed)))
        own = np.median(futures.projected(quotas[-1])[-1], axis=1)
        whole = stop.fan[len(stop.fan) // 2, futures.steps - 1]
        populations.append(own * whole / own.sum() if own.any() else own)
    return np.array(quotas), np.array(populations)


def map_chart(theme: Theme, names: Sequence[str], outlines: Mapping[str, Outline], voice: Voice) -> Chart:
    """Its last frame that has values."""
    frame = int(np.flatnonzero((theme.classes >= 0).any(axis=1))[-1])
    shown = [place for place, name in enumerate(names) if name in outlines]
    areas = Areas(
        theme.column.heading,
        tuple(outlines[names[place]] for place in shown),
        tuple(theme.classes[frame, shown].tolist()),
        tuple(theme.legend(voice)),
        theme.scheme,
    )
    title = voice("joint.map.title", name=theme.name, caption=theme.captions[frame])
    note = voice.joined(theme.note, left_off(names, outlines, voice))
    return Chart(title, Axis("", "text"), Axis("", "text"), (areas,), note)


def left_off(names: Sequence[str], outlines: Mapping[str, Outline], voice: Voice) -> str | None:
    lacking = [name for name in names if name not in outlines]
    return voice("joint.map.left_off", names=lacking) if lacking else None


def _size_theme(fit: Fit, populations: Array, captions: Sequence[str], voice: Voice) -> Theme:
    """Density, or for want of areas the head count."""
    if (area := joint_units(fit).inputs.area) is None:
        return _theme("population", populations, captions, voice, decimals=0)
    is_yearly = list(captions) == [voice.year(year) for year in fit.years]
    densities = populations / (area.T if is_yearly else area[:, -1])
    decimals = density_decimals(joint_units(fit).median / area)
    return _theme("density", densities, captions, voice, decimals=decimals)


def _theme(
    key: str,
    frames: Array,
    captions: Sequence[str],
    voice: Voice,
    *,
    percent: bool = False,
    decimals: int = 1,
) -> Theme:
    column = Column(
        voice(f"joint.theme.{key}.unit"), "percent" if percent else "decimal", 0 if percent else decimals
    )
    step = round_step(
        max(np.nanquantile(frames, 0.95) / _CLASSES, 10.0 ** -(2 if percent else decimals)),
        (1, 2, 3, 4, 5, 8, 10),
    )
    breaks = [round(step * each, 6) for each in range(1, _CLASSES)]
    return Theme(
        voice(f"joint.theme.{key}.name"), column, voice(f"joint.theme.{key}.note"), frames, captions, breaks
    )
