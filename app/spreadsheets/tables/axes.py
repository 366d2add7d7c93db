"""Where a sheet's years are: which way they run, and in which columns."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby, pairwise
from typing import TypeVar

from app.spreadsheets.shared.sheet import Cell, Grid, Sheet
from app.spreadsheets.wording.measures import measure_of
from app.spreadsheets.wording.numbers import is_number, is_text
from app.spreadsheets.wording.vocabulary import pattern
from app.spreadsheets.wording.words import REMARKS, SERIAL, TITLE, clean, heads_places
from app.spreadsheets.wording.years import (
    Stamp,
    carry_era,
    era_alone,
    is_year_heading,
    read_season,
    read_year,
)

Item = TypeVar("Item")

_SAMPLE = 400  # cells from the start of a line, and as many again from the rest
_LIKELY = 4  # a strength
_NEXT_YEAR = (1, 29, 62)  # 平成30 is followed by 令和1, and 昭和63 by 平成1
_ROWS_SEARCHED = 2000  # for years that run across
_CODE = pattern(r"[a-z]\d{1,2}")


@dataclass(frozen=True)
class Axis:
    """The years of one table, or of several stacked. `twins` repeat them, as 西暦 beside 和暦."""

    column: int
    twins: tuple[int, ...]
    span: range  # the columns that belong with these years


@dataclass(frozen=True)
class _Line:
    """A row or column that may hold years."""

    index: int
    by_position: dict[int, Stamp]
    heading: str
    is_headed: bool
    follows_figures: bool
    is_lettered: bool  # as R1 and H2 are, which may be years or the codes of units

    @cached_property
    def stamps(self) -> list[Stamp]:
        return list(self.by_position.values())

    @cached_property
    def steps(self) -> list[int]:
        years = carry_era(self.stamps, None) if self.stamps[0].era else (stamp.year for stamp in self.stamps)
        numbers = (year or stamp.number for year, stamp in zip(years, self.stamps, strict=True))
        distinct = [number for number, _ in groupby(numbers)]
        return [later - earlier for earlier, later in pairwise(distinct)]

    @property
    def is_consecutive(self) -> bool:
        return 2 * sum(abs(step) in _NEXT_YEAR for step in self.steps) > len(self.steps)

    @property
    def is_unbroken(self) -> bool:
        return len(self.steps) > 1 and all(abs(step) in _NEXT_YEAR for step in self.steps)

    @property
    def lists_units(self) -> bool:
        """The corner of a table of years by places may name the places, but its years do not repeat."""
        has_repeats = len(set(self.stamps)) < len(self.stamps)
        return self.is_lettered and heads_places(self.heading) and has_repeats and not self.is_headed

    @property
    def counts_from_one(self) -> bool:
        """As codes do, and as the years of one era may."""
        return self.is_lettered and self.stamps[0].number == 1

    def cuts_across(self, other: "_Line") -> bool:
        """Two runs of years move on together, and so never make as many pairs as years and units do."""
        shared = self.by_position.keys() & other.by_position.keys()
        pairs = {(self.by_position[at], other.by_position[at]) for at in shared}
        return len(pairs) >= len(set(self.stamps)) + len(set(other.stamps))

    @property
    def is_shuffled(self) -> bool:
        """A run of years, out of order."""
        years = {stamp.year for stamp in self.stamps if stamp.year and stamp.explicit and not stamp.month}
        return len(years) > 2 and max(years) - min(years) < len(years)

    @property
    def is_explicit(self) -> bool:
        return any(stamp.explicit for stamp in self.stamps)

    @property
    def is_western(self) -> bool:
        return all(stamp.year for stamp in self.stamps)

    @property
    def is_dated(self) -> bool:
        return 2 * sum(stamp.month is not None for stamp in self.stamps) > len(self.stamps)

    @property
    def strength(self) -> int:
        """0 if these are not years. Captures can be 1998 and 2003, so bare numbers need more than that."""
        if self.is_headed:
            return 5 if self.is_consecutive or self.is_explicit or self.is_western else 3
        if len(self.stamps) < 2 or (REMARKS.search(self.heading) and not self.is_consecutive):
            return 0
        if self.is_explicit:
            return _LIKELY if self.is_consecutive or self.is_shuffled else 2
        is_even = len(self.steps) > 1 and len(set(self.steps)) == 1 and abs(self.steps[0]) <= 10
        if self.is_western and (self.is_consecutive or is_even):
            return 2 if measure_of(self.heading) and not TITLE.search(self.heading) else _LIKELY
        may_be_by_era = self.is_consecutive and len(self.steps) > 2 and self.stamps[0].number > 1
        return int(may_be_by_era and not SERIAL.search(self.heading) and not measure_of(self.heading))


def find_axes(sheet: Sheet) -> tuple[Grid, list[Axis]]:
    """The sheet, turned if need be so that its years run down, and its axes from left to right."""
    grid = Grid(sheet, sheet.columns)
    down = [line for line in _lines(grid.columns) if not line.lists_units]
    across = _lines(sheet.rows[:_ROWS_SEARCHED])
    if _rank(_without_codes(across, down)) > _rank(_without_codes(down, across)):
        grid = grid.turned()
        down = _lines(grid.columns) if len(sheet.rows) <= 10 * _ROWS_SEARCHED else across
    return grid, _axes(grid, _chosen(down, grid.across))


def sample(cells: Sequence[Item]) -> list[Item]:
    return [*cells[:_SAMPLE], *cells[_SAMPLE :: len(cells) // _SAMPLE + 1]]


def _without_codes(lines: list[_Line], crossing: list[_Line]) -> list[_Line]:
    """R1, R2 and so on are units, where they cross years that could be nothing else."""
    is_crossed = any(
        line.strength >= _LIKELY and line.is_unbroken and not line.counts_from_one for line in crossing
    )
    return [line for line in lines if not (is_crossed and line.counts_from_one)]


def _rank(lines: list[_Line]) -> tuple[int, bool, int]:
    """Years that need no guessing outrank months or towns that are merely numbered."""

    def rank(line: _Line) -> tuple[int, bool, int]:
        is_certain = len(line.stamps) > 1 and (line.is_western or line.is_explicit)
        following = sum(abs(step) in _NEXT_YEAR for step in line.steps)
        breaks = 0 if line.is_western else len(line.steps) - following
        spelled_out = len({stamp.year for stamp in line.stamps if stamp.explicit})
        evidence = following + spelled_out + 2 * (line.is_headed - breaks)
        return min(line.strength, _LIKELY), is_certain, evidence

    return max(map(rank, lines), default=(0, False, 0))


def _lines(lines: Sequence[Sequence[Cell]]) -> list[_Line]:
    found = (_line(index, cells, lines[index - 1] if index else ()) for index, cells in enumerate(lines))
    return [line for line in found if line and line.strength]


def _line(index: int, cells: Sequence[Cell], before: Sequence[Cell]) -> _Line | None:
    cells = sample(cells)
    stamps = {at: stamp for at, cell in enumerate(cells) if (stamp := read_season(cell) or read_year(cell))}
    if not stamps or 2 * len(stamps) < sum(map(is_number, cells)):
        return None
    headed_at = next((at for at, cell in enumerate(cells[: max(stamps)]) if is_year_heading(cell)), None)
    stamps = {at: stamp for at, stamp in stamps.items() if at > (-1 if headed_at is None else headed_at)}
    first = min(stamps)
    heading = next((clean(cell) for cell in reversed(cells[:first]) if is_text(cell)), "")
    follows_era = first < len(before) and era_alone(before[first]) is not None
    is_headed = follows_era or (headed_at is not None and sum(map(is_text, cells[headed_at:first])) <= 3)
    follows_figures = any(is_number(cell) or read_year(cell) for cell in before[first : first + 3])
    is_lettered = all(_CODE.fullmatch(clean(cells[at])) for at in stamps)
    return _Line(index, stamps, heading, is_headed, follows_figures, is_lettered)


def _chosen(lines: list[_Line], across: bool) -> list[_Line]:
    """The likeliest line, and any other that is plainly the years of a table beside it."""
    if not lines:
        return []
    best = max(
        lines,
        key=lambda line: (
            min(line.strength, _LIKELY),
            not line.is_dated,
            line.is_headed,
            not line.counts_from_one,
        ),
    )

    def is_another(line: _Line) -> bool:
        if line.is_dated != best.is_dated or (REMARKS.search(line.heading) and not across):
            return False
        if line.is_headed:
            return line.strength >= _LIKELY
        if (
            line.is_lettered
            and line.heading
            and (line.cuts_across(best) or (heads_places(line.heading) and not across))
        ):
            return False
        if across and line.heading == best.heading != "":
            return line.is_consecutive
        is_apart = (across or not line.heading) and not line.follows_figures
        is_twin = [stamp.year for stamp in line.stamps[:3]] == [stamp.year for stamp in best.stamps[:3]]
        return line.strength >= _LIKELY and (line.is_explicit or is_apart or is_twin)

    return [line for line in lines if line is best or is_another(line)]


def _axes(grid: Grid, lines: list[_Line]) -> list[Axis]:
    groups: list[list[_Line]] = []
    starts = [0]
    for line in lines:
        between = range(groups[-1][-1].index + 1, line.index) if groups else range(0)
        if numeric := [at for at in between if any(map(is_number, sample(grid.columns[at])))]:
            starts.append(numeric[-1] + 1)
        if numeric or not groups:
            groups.append([])
        groups[-1].append(line)
    axes = []
    for group, (start, stop) in zip(groups, pairwise([*starts, len(grid.columns)]), strict=False):
        main = max(group, key=lambda line: (line.is_western, len(line.stamps)))
        axes.append(
            Axis(main.index, tuple(line.index for line in group if line is not main), range(start, stop))
        )
    return axes
