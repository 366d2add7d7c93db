"""The squares of the JIS X 0410 grid, from their codes."""

import re
import unicodedata
from collections.abc import Sequence

import numpy as np

from model.places.outlines import Outline, on_the_page
from model.values import Array

_CODE = re.compile(r"([3-6]\d)([2-5]\d)([0-7])([0-7])([1-4]|\d\d)?")
_TEN_KILOMETRES = np.array([1 / 8, 1 / 12])  # in degrees east and north
_SQUARE = np.array([(0, 0), (1, 0), (1, 1), (0, 1)])


def mesh_outlines(names: Sequence[str]) -> dict[str, Outline]:
    """Of ten, five or one kilometre. None unless most names are such codes, and not municipalities'."""
    digits = {name: re.sub(r"[-\s_]", "", unicodedata.normalize("NFKC", name)) for name in names}
    codes = {name: found for name, each in digits.items() if (found := _CODE.fullmatch(each))}
    if 2 * len(codes) <= len(names) or all(has_check_digit(digits[name]) for name in codes):
        return {}
    # Hunters' maps also name a five-kilometre square by the one-kilometre square at its corner or centre.
    ends = set("".join(code[5] or "" for code in codes.values()))
    is_coarse = ends <= set("05") or ends <= set("27")
    return on_the_page({name: [_square(code, is_coarse)] for name, code in codes.items()})


def has_check_digit(code: str) -> bool:
    """As in the six-digit codes of local governments."""
    if not re.fullmatch(r"[0-9]{6}", code):
        return False
    return (
        11 - sum(int(digit) * weight for digit, weight in zip(code, range(6, 1, -1), strict=False)) % 11
    ) % 10 == int(code[5])


def _square(code: re.Match[str], is_coarse: bool) -> Array:
    north, east, row, column = map(int, code.groups()[:4])
    end, corner = code[5] or "", np.array([100 + east, north / 1.5]) + _TEN_KILOMETRES * (column, row)
    if not end:
        return corner + _TEN_KILOMETRES * _SQUARE
    if len(end) == 1:
        parts, (up, across) = 2, divmod(int(end) - 1, 2)
    else:
        parts = 2 if is_coarse else 10
        up, across = (int(digit) * parts // 10 for digit in end)
    return corner + _TEN_KILOMETRES * (_SQUARE + np.array([across, up])) / parts
