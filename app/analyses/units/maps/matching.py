"""Which features of a boundary file are which unit, by code or by name.

Staff write municipal codes with a check digit, and Excel drops their leading zero. Names recur between
prefectures, so a match is kept to the prefecture that has most of them.
"""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Callable, Sequence
from typing import Any

from app.analyses.units.maps.boundary_files import Feature
from model.places.meshes import has_check_digit

Matches = dict[str, list[int]]  # by unit, positions among the features

_SHARED = 0.8  # of the matched units, for an attribute to count as where they all lie


def plain(value: Any) -> str:
    text = "" if value is None else re.sub(r"\s|\.0+$", "", unicodedata.normalize("NFKC", str(value)))
    return text.lower().replace("ヶ", "ケ").replace("ヵ", "カ")


def matched(names: Sequence[str], features: Sequence[Feature]) -> tuple[Matches, list[int]]:
    """Also the features that lie where the matched ones do, which are those worth offering for the rest."""
    found = _by_name(names, features) | _by_code(names, features)
    shared = Counter(
        pair for places in found.values() for pair in set.union(*(_pairs(features[each]) for each in places))
    )
    scopes = (
        [place for place, feature in enumerate(features) if pair in _pairs(feature)]
        for pair, count in shared.items()
        if count >= max(2, _SHARED * len(found))
    )
    near = set(min(scopes, key=len, default=range(len(features))))
    found = {name: [each for each in places if each in near] or places for name, places in found.items()}
    return found, sorted(near.union(*found.values()))


def _pairs(feature: Feature) -> set[tuple[str, str]]:
    return {(field, value) for field, value in feature.attributes.items() if isinstance(value, str) and value}


def _by_name(names: Sequence[str], features: Sequence[Feature]) -> Matches:
    """In any attribute, with or without a prefecture, a county or a code before it."""
    places = defaultdict(list)
    for place, feature in enumerate(features):
        for text in {plain(value) for value in feature.attributes.values()}:
            places[text].append(place)
    prefixes = ("", r"^\d+[_:-]?", r"^(北海道|.{2,3}[都府県])", r"^.+郡")
    spellings = {
        name: [re.sub(prefix, "", plain(name)) for prefix in prefixes]
        for name in names
        if not plain(name).isdigit()
    }
    found = {
        name: next((places[each] for each in texts if each and each in places), [])
        for name, texts in spellings.items()
    }
    return {name: each for name, each in found.items() if each}


def _by_code(names: Sequence[str], features: Sequence[Feature]) -> Matches:
    """In the one attribute, and the one way of writing, that match the most units."""
    codes = {name: plain(name) for name in names if plain(name).isdigit()}
    forms: tuple[Callable[[str], str], ...] = (lambda code: code.lstrip("0"), _without_check_digit)
    best: Matches = {}
    for field in (
        dict.fromkeys(field for feature in features for field in feature.attributes) if codes else ()
    ):
        for theirs in forms:
            places = defaultdict(list)
            for place, feature in enumerate(features):
                if (code := plain(feature.attributes.get(field))).isdigit():
                    places[theirs(code)].append(place)
            for ours in forms:
                found = {name: places[ours(code)] for name, code in codes.items() if ours(code) in places}
                best = max(best, found, key=len)
    return best


def _without_check_digit(code: str) -> str:
    return (code[:-1] if has_check_digit(code.zfill(6)) else code).lstrip("0")
