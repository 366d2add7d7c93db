"""Shapes on the page: whole numbers, with north at the top."""

from collections.abc import Mapping, Sequence

import numpy as np

from model.values import Array

SIZE = 1200  # of a map's longer side
Ring = tuple[tuple[int, int], ...]
Outline = tuple[Ring, ...]  # a ring inside another is a hole


def on_the_page(shapes: Mapping[str, Sequence[Array]]) -> dict[str, Outline]:
    """From rings of longitude and latitude, or of metres east and north. Unseen detail is dropped."""
    points = np.concatenate([ring for rings in shapes.values() for ring in rings])
    low, high = points.min(axis=0), points.max(axis=0)
    is_degrees = np.abs(points[:, 0]).max() <= 360 and np.abs(points[:, 1]).max() <= 90
    stretch = np.array([np.cos(np.radians((low[1] + high[1]) / 2)) if is_degrees else 1, -1])
    scale = stretch * SIZE / max(np.abs((high - low) * stretch).max(), 1e-9)
    corner = np.array([low[0], high[1]])

    def outline(rings: Sequence[Array]) -> Outline:
        snapped = [np.rint((ring - corner) * scale / 2).astype(int) * 2 for ring in rings]
        distinct = [ring[(ring != np.roll(ring, 1, axis=0)).any(axis=1)] for ring in snapped]
        shown = [ring for ring in distinct if len(ring) > 2] or [
            snapped[0][0] + [(0, 0), (3, 0), (3, 3), (0, 3)]
        ]
        return tuple(tuple(map(tuple, ring.tolist())) for ring in shown)

    return {name: outline(rings) for name, rings in shapes.items()}
