import json
import zipfile
from io import BytesIO

import numpy as np
import pytest
import shapefile

from app.analyses.units.maps import boundary_files
from app.analyses.units.maps.boundaries import read_boundaries
from model.places.meshes import mesh_outlines
from model.values import Refusal

TOWNS = [
    ("北海道", "札幌市", "01100"),
    ("東京都", "府中市", "13206"),
    ("広島県", "府中市", "34208"),
    ("広島県", "呉市", "34202"),
    ("広島県", "呉市", "34202"),
    ("広島県", "三原市", "34204"),
    ("広島県", "世羅町", "34462"),
    ("広島県", "髙田町", "34999"),
]


def square(place):
    return [[132 + place + east, 34 + north] for east, north in ((0, 0), (0, 1), (1, 1), (1, 0), (0, 0))]


def geojson(encoding="utf-8"):
    features = [
        {
            "properties": dict(zip("abc", town, strict=True)),
            "geometry": {"type": "Polygon", "coordinates": [square(place)]},
        }
        for place, town in enumerate(TOWNS)
    ]
    features.append({"properties": {"a": "広島県"}, "geometry": None})
    return json.dumps({"type": "FeatureCollection", "features": features}, ensure_ascii=False).encode(
        encoding
    )


def zipped(encoding="cp932", ends=("shp", "shx", "dbf")):
    parts, packed = {end: BytesIO() for end in ("shp", "shx", "dbf")}, BytesIO()
    with shapefile.Writer(**parts, encoding=encoding) as file:
        for name in ("都道府県", "名称", "code"):
            file.field(name if encoding == "cp932" else name[:3], "C", 20)
        for place, town in enumerate(TOWNS):
            file.poly([square(place)])
            file.record(*town)
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
        for end in ends:
            archive.writestr(f"folder/N03.{end.upper()}", parts[end].getvalue())
    return packed.getvalue()


def corner(outline):
    return tuple(np.min(outline[0], axis=0))


@pytest.mark.parametrize(
    "content", [geojson(), geojson("cp932"), geojson("utf-8-sig"), zipped(), zipped("utf-8")], ids=range(5)
)
def test_names_match_within_the_prefecture_and_the_rest_can_be_paired(content):
    names = ["府中市", "呉市", "三原 市", "世羅郡世羅町", "旧吉田町"]
    found = read_boundaries("file", content, names)
    assert found.pairs["府中市"] == ("広島県 府中市 34208",)
    assert len(found.outlines(names)["呉市"]) == 2
    assert (found.unmatched(names), found.spare(names)) == (["旧吉田町"], ["広島県 髙田町 34999"])
    assert list(found.paired("旧吉田町", found.spare(names)).outlines(names)) == names


@pytest.mark.parametrize(
    "codes", [["01100", "34208"], ["1100", "34208"], ["011002", "342084"], ["11002", "342084"]]
)
def test_codes_match_with_a_check_digit_or_without_their_zero(codes):
    found = read_boundaries("file", geojson(), codes)
    assert [found.pairs[code][0].split()[1] for code in codes] == ["札幌市", "府中市"]


@pytest.mark.parametrize(
    ("content", "key"),
    [
        (geojson()[:200], "broken"),
        (b"[]", "broken"),
        (geojson().replace(b"132", b"NaN"), "broken"),
        (zipped()[:300], "broken"),
        (zipped(ends=["shp"]), "no_shapefile"),
        (geojson().replace(b"Polygon", b"Point"), "no_polygons"),
    ],
    ids=range(6),
)
def test_a_broken_file_is_named(content, key):
    with pytest.raises(Refusal, match=rf"{key}\(file='境界.zip'"):
        read_boundaries("境界.zip", content, ["呉市"])


def test_a_file_is_too_large_by_what_it_unzips_to(monkeypatch):
    monkeypatch.setattr(boundary_files, "MOST_MEGABYTES", (len(zipped()) + 1) / 2**20)
    with pytest.raises(Refusal, match="too_large"):
        read_boundaries("file", zipped(), ["呉市"])


@pytest.mark.parametrize(
    "codes",
    [
        ["533945", "533946", "533955"],
        ["5339-45-1", "5339-45-2", "5339-45-3"],
        ["5339772", "5340701", "5339774"],
        ["53394522", "53394527", "53394572"],
        ["53394511", "53394512", "５３３９４５２１"],
    ],
)
def test_meshes_lie_edge_to_edge_with_north_at_the_top(codes):
    first, east, north = mesh_outlines(codes).values()
    width, height = np.ptp(first[0], axis=0)
    assert corner(east) == (corner(first)[0] + width, corner(first)[1])
    assert corner(north) == pytest.approx((corner(first)[0], corner(first)[1] - height), abs=2)
    assert width / height == pytest.approx(1.5 * np.cos(np.radians(35.8)), abs=0.02)


def test_towns_and_their_codes_are_not_meshes():
    assert mesh_outlines(["呉市", "三原市"]) == mesh_outlines(["402303", "402214"]) == {}
