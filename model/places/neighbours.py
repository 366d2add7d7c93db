"""Which units share a border."""

from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from model.dynamics import Numbers
from model.places.meshes import mesh_outlines
from model.places.outlines import Outline, Ring
from model.values import Array

Neighbours = dict[str, tuple[str, ...]]  # of each unit that has any

# On the page. Outlines that were simplified apart leave gaps, and to meet at a corner is no border.
_WIDEST_GAP, _SHORTEST_BORDER = 2.5, 9


def neighbours_in(outlines: Mapping[str, Outline]) -> Neighbours:
    names, traced = list(outlines), [np.concatenate([*map(_traced, each)]) for each in outlines.values()]
    if not names:
        return {}
    owner = np.repeat(np.arange(len(names)), [len(each) for each in traced])
    close = KDTree(np.concatenate(traced)).query_pairs(_WIDEST_GAP, output_type="ndarray")
    close = close[owner[close[:, 0]] != owner[close[:, 1]]]
    point, other = np.divmod(np.unique(close * len(names) + owner[close[:, ::-1]]), len(names))
    length = np.zeros((len(names), len(names)), int)
    np.add.at(length, (owner[point], other), 1)
    touches = np.minimum(length, length.T) >= _SHORTEST_BORDER
    return {
        name: tuple(names[place] for place in np.flatnonzero(row))
        for name, row in zip(names, touches, strict=True)
        if row.any()
    }


@lru_cache(maxsize=16)
def mesh_neighbours(names: tuple[str, ...]) -> Neighbours:
    """None unless the names are mesh codes."""
    return neighbours_in(mesh_outlines(names))


def _traced(ring: Ring) -> Array:
    """Points around it, one apart."""
    corners = np.array([*ring, ring[0]], dtype=float)
    along = np.r_[0, np.hypot(*np.diff(corners, axis=0).T).cumsum()]
    return np.column_stack([np.interp(np.arange(along[-1]), along, each) for each in corners.T])


@dataclass(frozen=True, eq=False)
class Borders:
    """Neighbours as arrays: a row for each unit, as long as the most that any has, the real first."""

    neighbours: np.ndarray
    is_real: np.ndarray

    @classmethod
    def between(cls, regions: Mapping[str, str], neighbours: Neighbours) -> Self:
        """`regions` has each unit's. One side may state a border, and none leads out of a region."""
        places = {name: place for place, name in enumerate(regions)}
        touches = np.zeros((len(places), len(places)), bool)
        for name, region in regions.items():
            for other in neighbours.get(name, ()):
                if other != name and regions.get(other) == region:
                    touches[places[name], places[other]] = touches[places[other], places[name]] = True
        order = np.argsort(~touches, axis=1, kind="stable")[:, : touches.sum(axis=1).max(initial=1)]
        return cls(order, np.take_along_axis(touches, order, axis=1))

    @cached_property
    def has_any(self) -> np.ndarray:
        return self.is_real[:, :1]

    def around(self, values: Numbers) -> Numbers:
        """The sum over each unit's neighbours."""
        return (values[self.neighbours] * self.is_real[..., None]).sum(axis=1)
