"""The labels by which records are counted: species, place, method, sex, and what became of the animal."""

from collections.abc import Callable, Collection, Mapping

from app.spreadsheets.labels.row_labels import Labels, written
from app.spreadsheets.reading import Reading
from app.spreadsheets.tables.axes import sample
from app.spreadsheets.tables.blocks import Block
from app.spreadsheets.wording.measures import GEAR, RELEASED, measure_of, sex_in
from app.spreadsheets.wording.numbers import is_number
from app.spreadsheets.wording.vocabulary import words
from app.spreadsheets.wording.words import (
    DITTO,
    METHOD,
    REMARKS,
    SERIAL,
    UNIT_HEADING,
    LabelKind,
    heads_places,
    kind_of_labels,
)

_SEX_HEADING = words("record.sex")
_MOST_PLACES, _MOST_KINDS = 5000, 12  # beyond these, a column is free text
_WORDS = {
    "female": ("メス", "female"),
    "male": ("オス", "male"),
    "released": ("放獣", "released"),
    None: ("不明", "unknown"),
}


def record_labels(
    block: Block, names: Mapping[int, str], reading: Reading, is_english: bool
) -> dict[int, Labels]:
    """By column. An empty label is unknown, and does not repeat the one above as it does in a table."""
    found = {}
    for column, name in names.items():
        cells = set(sample(block.grid.columns[column]))
        if SERIAL.search(name) or (
            sum(map(is_number, cells)) > _MOST_KINDS and not _may_be_units(name, reading)
        ):
            continue  # spelling out every one would take long
        texts = written(block, column)
        for at in (at for at in range(1, len(texts)) if texts[at] in DITTO):
            texts[at] = texts[at - 1]
        distinct = set(texts)
        if distinct - {""} and (how := _how(name, distinct - {""}, reading, is_english)):
            kind, spell = how
            spellings = {text: spell(text) for text in distinct}
            heading = name or block.grid.place(column=column).address
            found[column] = Labels(heading, kind, [spellings[text] for text in texts])
    return found


def _may_be_units(name: str, reading: Reading) -> bool:
    return heads_places(name) or _is_chosen(name, reading)


def _is_chosen(name: str, reading: Reading) -> bool:
    return name in (*reading.where, *reading.split, *reading.sum)


def _how(
    name: str, texts: Collection[str], reading: Reading, is_english: bool
) -> tuple[LabelKind, Callable[[str], str]] | None:
    def most(test: Callable[[str], object]) -> bool:
        return len(texts) <= _MOST_KINDS and 2 * sum(bool(test(text)) for text in texts) >= len(texts)

    def as_it_is(text: str) -> str:
        return text or _WORDS[None][is_english]

    some_texts = list(texts)[:_MOST_PLACES] if len(texts) <= _MOST_PLACES else []
    kind = "place" if UNIT_HEADING.fullmatch(name) else kind_of_labels(name, some_texts)
    is_remark = REMARKS.search(name)
    if not is_remark and (most(sex_in) or (_SEX_HEADING.fullmatch(name) and any(map(sex_in, texts)))):
        return "category", lambda text: _WORDS[sex_in(text)][is_english]
    if kind == "species" and not most(measure_of):
        return kind, as_it_is
    if not is_remark and kind == "place":
        return (kind, as_it_is) if some_texts else None
    if not is_remark and most(lambda text: METHOD.search(text) or GEAR.search(text)):
        return "category", as_it_is
    events = {measure_of(text) for text in texts} if len(texts) <= _MOST_KINDS and not is_remark else set()
    if events & {"count", "positive"} or {"captures", "other"} <= events:
        return "category", as_it_is
    if RELEASED.search("\n".join(texts)):
        return "category", lambda text: _WORDS["released"][is_english] if RELEASED.search(text) else ""
    return (kind, as_it_is) if _is_chosen(name, reading) else None
