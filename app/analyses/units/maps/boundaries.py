"""A boundary file as it is kept with an analysis: the areas near its units, and which is whose."""

from collections import defaultdict
from collections.abc import Sequence
from typing import Annotated

from pydantic import Field

from app.analyses.units.maps.boundary_files import Feature, read_features
from app.analyses.units.maps.matching import matched
from model.places.outlines import Outline, on_the_page
from model.values import Array, Frozen

_LABEL_PARTS = 6


class Boundaries(Frozen):
    file: str
    areas: dict[str, Annotated[Outline, Field(min_length=1)]]  # by a label made of their attributes
    pairs: dict[str, tuple[str, ...]]  # by unit, its areas

    def outlines(self, names: Sequence[str]) -> dict[str, Outline]:
        own = {
            name: [self.areas[each] for each in self.pairs.get(name, ()) if each in self.areas]
            for name in names
        }
        return {name: sum(areas, ()) for name, areas in own.items() if areas}

    def unmatched(self, names: Sequence[str]) -> list[str]:
        return [name for name in names if not self.pairs.get(name)]

    def spare(self, names: Sequence[str]) -> list[str]:
        taken = {area for name in names for area in self.pairs.get(name, ())}
        return [area for area in self.areas if area not in taken]

    def paired(self, name: str, areas: Sequence[str]) -> "Boundaries":
        return self.replace(pairs={**self.pairs, name: tuple(areas)})


def read_boundaries(file: str, content: bytes, names: Sequence[str]) -> Boundaries:
    features = read_features(file, content)
    found, near = matched(names, features)
    owners = {place: name for name, places in found.items() for place in places}
    labels, shapes = (
        {place: _label(features[place], owners.get(place), place) for place in near},
        defaultdict[str, list[Array]](list),
    )
    for place, label in labels.items():
        shapes[label] += features[place].rings
    pairs = {name: tuple(dict.fromkeys(labels[place] for place in places)) for name, places in found.items()}
    return Boundaries(file=file, areas=on_the_page(shapes), pairs=pairs)


def _label(feature: Feature, owner: str | None, place: int) -> str:
    """Islands of one town are often features apart, and share a label. Two units' features never do."""
    texts = [
        value.strip() for value in feature.attributes.values() if isinstance(value, str) and value.strip()
    ]
    return " ".join(dict.fromkeys([*texts[:_LABEL_PARTS], *filter(None, [owner])])) or f"#{place + 1}"
