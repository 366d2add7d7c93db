"""Units left out, shown as each one's hidden index against its prediction."""

from typing import Any

from app.content.blocks import Axis, Chart, Column, Table, Trace, decimals_for
from app.translations.voice import Voice
from model.checks.left_out import RECENT_VALUES, LeftOut
from model.fit import Fit


def quoted(result: LeftOut, voice: Voice) -> dict[str, Any]:
    return {
        "units": result.unit_count,
        "count": len(result.predictions),
        "coverage": result.coverage,
        "bias": result.bias,
    }


def charts(fit: Fit, result: LeftOut, voice: Voice) -> list[Chart]:
    return [_chart(result, name, voice) for name in dict.fromkeys(each.series for each in result.predictions)]


def tables(fit: Fit, result: LeftOut, voice: Voice) -> list[Table]:
    figures = voice("checks.observed"), voice("checks.predicted")
    limits = voice("results.lower", width=90), voice("results.upper", width=90)
    smallest = min((each.predicted.median for each in result.predictions if each.predicted.median), default=1)
    decimals = min(decimals_for([smallest], 2), 6)
    columns = (
        Column(voice("checks.units.unit")),
        Column(voice("checks.heading.series")),
        *(Column(heading, "decimal", decimals) for heading in (*figures, *limits)),
    )
    rows = tuple(
        (
            each.unit,
            each.series,
            each.observed,
            each.predicted.median,
            each.predicted.low,
            each.predicted.high,
        )
        for each in result.predictions
    )
    return [
        Table(voice("checks.units.table"), columns, rows, voice("checks.units.note", years=RECENT_VALUES))
    ]


def _chart(result: LeftOut, name: str, voice: Voice) -> Chart:
    found = [each for each in result.predictions if each.series == name]
    ends = [0, 1.1 * max(max(each.observed, each.predicted.median) for each in found)]
    layers = [Trace(voice("checks.units.equal"), ends, ends, "dashed", "estimate")]
    for is_inside in True, False:
        if points := [each for each in found if each.predicted.covers(each.observed) == is_inside]:
            label = voice("checks.units.inside" if is_inside else "checks.units.outside")
            x, y = [each.predicted.median for each in points], [each.observed for each in points]
            layers.append(Trace(label, x, y, "points", "observed" if is_inside else "bad"))
    x_axis, y_axis = (
        Axis(voice(f"checks.{side}"), "decimal", from_zero=True) for side in ("predicted", "observed")
    )
    return Chart(voice("checks.units.chart", series=name), x_axis, y_axis, tuple(layers))
