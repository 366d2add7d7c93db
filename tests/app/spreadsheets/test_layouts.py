"""One small table, laid out in the ways that offices lay them out."""

from datetime import date

import pytest

from tests.app.spreadsheets.made import cautions, cells, columns, lines, problems, read, text, xlsx

CAPTURES = {
    "狩猟捕獲数": {2017: 2001, 2018: 2002, 2019: 2003},
    "有害捕獲数": {2017: 11, 2018: 12, 2019: 13},
}
DENSITY = {"糞塊密度": {2017: 1.5, 2018: 2.5, 2019: 3.5}}
HEAD = "年度,狩猟捕獲数,有害捕獲数"
BODY = "2017,2001,11/2018,2002,12/2019,2003,13"
ACROSS = "狩猟捕獲数,2001,2002,2003/有害捕獲数,11,12,13"

LAYOUTS = {
    "plain": f"{HEAD}/{BODY}",
    "no heading over the years": f",狩猟捕獲数,有害捕獲数/{BODY}",
    "years last": "狩猟捕獲数,有害捕獲数,年/2001,11,2017/2002,12,2018/2003,13,2019",
    "indented": ",,/,年度,狩猟捕獲数,有害捕獲数/,2017,2001,11/,2018,2002,12/,2019,2003,13",
    "numbered": f"No.,{HEAD}/1,2017,2001,11/2,2018,2002,12/3,2019,2003,13",
    "from pandas": f",{HEAD}/0,2017,2001,11/1,2018,2002,12/2,2019,2003,13",
    "both calendars": "和暦,西暦,狩猟捕獲数,有害捕獲数/H29,2017,2001,11/30,2018,2002,12/R元,2019,2003,13",
    "both, under one heading": (
        "年度,,狩猟捕獲数,有害捕獲数/2017,(H29),2001,11/2018,(H30),2002,12/2019,(R1),2003,13"
    ),
    "years again at the right": f"{HEAD},年度/2017,2001,11,H29/2018,2002,12,H30/2019,2003,13,R1",
    "era once": f"{HEAD}/平成29年度,2001,11/30,2002,12/元,2003,13",
    "era once, falling": f"{HEAD}/令和元年度,2003,13/30,2002,12/29,2001,11",
    "era in the heading": "年度(平成),狩猟捕獲数,有害捕獲数/29,2001,11/30,2002,12/31,2003,13",
    "era in the title": f"捕獲数(平成29年度～令和元年度)/{HEAD}/29,2001,11/30,2002,12/1,2003,13",
    "era on its own line": f"{HEAD}/平成,,/29,2001,11/30,2002,12/令和,,/1,2003,13",
    "era in three cells": "年度,,,狩猟捕獲数,有害捕獲数/平成,29,年,2001,11/,30,,2002,12/令和,元,年,2003,13",
    "era and number": "元号,年,狩猟捕獲数,有害捕獲数/H,29,2001,11/H,30,2002,12/R,1,2003,13",
    "seasons": f"{HEAD}/2017|18,2001,11/2018|19,2002,12/2019|20,2003,13",
    "dates": f"{HEAD}/2017|4|1,2001,11/2018|4|1,2002,12/2019|4|1,2003,13",
    "new year's days": f"{HEAD}/2017-01-01,2001,11/2018-01-01,2002,12/2019-01-01,2003,13",
    "title in the middle": f",ニホンジカの捕獲状況,/{HEAD}/{BODY}",
    "a year as title": f"令和2年度/2020|6|1,,/{HEAD}/{BODY}/,,/2020年6月1日",
    "about the file": f"作成者,山田/作成日,2020|6|1/件数,3/,,/{HEAD}/{BODY}",
    "about the file, adjoining": f"担当,自然保護課/{HEAD}/{BODY}/担当,自然保護課",
    "comments": f"# exported 2020-06-01/# 3 rows/{HEAD}/{BODY}/# end",
    "units": f"{HEAD}/,(頭),(頭)/{BODY}",
    "units, named": f"{HEAD}/単位,頭,頭/{BODY}",
    "blank lines": f"{HEAD}//2017,2001,11/,,/2018,2002,12//2019,2003,13",
    "summaries": f"{HEAD}/{BODY}/合計,6006,36/平均,2002,12/前年比,100.0%,108.3%/H29～R1平均,2002,12",
    "total first": f"{HEAD}/総数,6006,36/{BODY}",
    "total with no label": f"{HEAD}/{BODY}/,6006,36",
    "notes": f"{HEAD}/{BODY}/注1,2019年度は速報値/※2,H30は再集計した。/出典:環境省 2020",
    "a note inside": f"{HEAD}/2017,2001,11/(この年から集計方法を変更)/2018,2002,12/2019,2003,13",
    "remarks": f"{HEAD},備考/2017,2001,11,/2018,2002,12,H30/2019,2003,13,速報",
    "text that changes": f"{HEAD},状況/2017,2001,11,確定/2018,2002,12,確定/2019,2003,13,集計済",
    "date of entry": f"{HEAD},入力日/2017,2001,11,2018|5|1/2018,2002,12,2019|5|1/2019,2003,13,2020|5|2",
    "change on the year": (
        "年度,狩猟捕獲数,前年比,有害捕獲数,増減/2017,2001,-,11,/2018,2002,100%,12,△1"
        "/2019,2003,100%,13,1"
    ),
    "two rows": f"年度,捕獲数,/,狩猟,有害/{BODY}",
    "two rows, year below": f",捕獲数,/年度,狩猟,有害/{BODY}",
    "two rows, broken words": f"年度,狩猟,有害/,捕獲数,捕獲数/{BODY}",
    "two rows with changes": (
        "年度,狩猟,,有害,/,捕獲数,前年比,捕獲数,前年比/2017,2001,,11,/2018,2002,1.0,12,1.1"
        "/2019,2003,1.0,13,1.1"
    ),
    "spaced headings": f"年　度,狩 猟 捕 獲 数,有害捕獲数※1/{BODY}",
    "heading on each page": f"{HEAD}/2017,2001,11/2018,2002,12/{HEAD}/2019,2003,13",
    "two columns of years": f"{HEAD},,{HEAD}/2017,2001,11,,2019,2003,13/2018,2002,12,,,,",
    "side by side": (
        "年度,狩猟捕獲数,,年度,有害捕獲数/2017,2001,,2019,13/2018,2002,,2018,12/2019,2003,,2017,11"
    ),
    "stacked": (
        "表1/年度,狩猟捕獲数/2017,2001/2018,2002/2019,2003//表2/年度,有害捕獲数/2017,11/2018,12/2019,13"
    ),
    "stacked, told by titles": (
        "狩猟/年度,捕獲数/2017,2001/2018,2002/2019,2003//有害/年度,捕獲数/2017,11/2018,12/2019,13"
    ),
    "years formatted as numbers": f'{HEAD}/"2,017",2001,11/2 018,2002,12/2.019,2003,13',
    "months across, no corner": (
        "捕獲数/,,11月,12月/2017,狩猟,2000,1/,有害,10,1/2018,狩猟,2000,2/,有害,10,2/2019,狩猟,2000,3"
        "/,有害,10,3"
    ),
    "one prefecture and species": (
        "都道府県,獣種,年度,狩猟捕獲数,有害捕獲数/兵庫県,シカ,2017,2001,11/兵庫県,シカ,2018,2002,12"
        "/兵庫県,シカ,2019,2003,13"
    ),
    "numbered notes": f"{HEAD}/{BODY}//1,捕獲数は報告による/2,2019年度は暫定",
    "three rows": f"年度,ニホンジカ,/,捕獲数,/,狩猟,有害/,頭,頭/{BODY}",
    "a heading in two languages": f"{HEAD}/Year,,/{BODY}",
    "a plan below": f"{HEAD}/{BODY}/R5目標,3000,20",
    "across, headings at the right": "H29,H30,R1,項目/2001,2002,2003,狩猟捕獲数/11,12,13,有害捕獲数",
    "across, with a spacer": "年度,,H29,H30,,R1/狩猟捕獲数,,2001,2002,,2003/有害捕獲数,,11,12,,13",
    "across, changes between": (
        "項目,H29,H30,前年比,R1,前年比/狩猟捕獲数,2001,2002,100%,2003,100%"
        "/有害捕獲数,11,12,109%,13,108%"
    ),
    "across, two tables": (
        "表1 狩猟/年度,H29,H30,R1/捕獲数,2001,2002,2003//表2 有害/年度,H29,H30,R1/捕獲数,11,12,13"
    ),
    "across, towns and months": (
        "市町,月,区分,H29,H30,R1/北町,11月,狩猟捕獲数,2000,2000,2000/北町,12月,狩猟捕獲数,1,2,3"
        "/南町,5月,有害捕獲数,11,12,13"
    ),
    "across, months in figures": (
        "市町,月,区分,H29,H30,R1/北町,11,狩猟捕獲数,2000,2000,2000/北町,12,狩猟捕獲数,1,2,3"
        "/南町,5,有害捕獲数,11,12,13"
    ),
    "across, with codes": (
        "コード,市町,区分,H29,H30,R1/201,北町,狩猟捕獲数,2000,2000,2000/202,南町,狩猟捕獲数,1,2,3"
        "/202,南町,有害捕獲数,11,12,13"
    ),
    "long, subtotals by year": (
        "年度,区分,捕獲数/H29,狩猟,2001/H29,有害,11/H29 計,,2012/H30,狩猟,2002/H30,有害,12"
        "/H30 計,,2014/R1,狩猟,2003/R1,有害,13/総計,狩猟,6006/,有害,36"
    ),
    "across": f"年度,2017,2018,2019/{ACROSS}",
    "across, era once": f",平成29年度,30,令和元年度/{ACROSS}",
    "a title over unheaded years": f"表1 捕獲数/,狩猟捕獲数,有害捕獲数/{BODY}",
    "across, corner": f"捕獲数の推移/区分＼年度,H29,30,R元/{ACROSS}/※速報値を含む",
    "across, no corner": f",2017,2018,2019/{ACROSS}",
    "across, both calendars": f"項目,H29,H30,R1/,2017,2018,2019/{ACROSS}",
    "across, eras above": f",平成,,令和/区分,29,30,元/{ACROSS}",
    "across, with units": (
        "No,項目,単位,H29,H30,R1,計,備考/1,狩猟捕獲数,頭,2001,2002,2003,6006,"
        "/2,有害捕獲数,頭,11,12,13,36,許可"
    ),
    "across, grouped": "区分,,H29,H30,R1/捕獲数,狩猟,2001,2002,2003/,有害,11,12,13/,前年比,,101%,101%",
    "across, a line as heading": "区分,H29,H30,R1/捕獲数,,,/ 狩猟,2001,2002,2003/ 有害,11,12,13",
    "across, wrapped": (
        "年度,H29,H30/狩猟捕獲数,2001,2002/有害捕獲数,11,12//年度,R1/狩猟捕獲数,2003/有害捕獲数,13"
    ),
    "across, over methods": ",H29,,H30,,R1,/,狩猟,有害,狩猟,有害,狩猟,有害/捕獲数,2001,11,2002,12,2003,13",
    "across, by town": (
        "市町,区分,H29,H30,R1/北町,狩猟捕獲数,2000,2000,2000/,有害捕獲数,10,10,10"
        "/南町,狩猟捕獲数,1,2,3/,有害捕獲数,1,2,3"
    ),
    "long": (
        "年度,区分,捕獲数/2017,狩猟,2001/2017,有害,11/2018,狩猟,2002/2018,有害,12/2019,狩猟,2003"
        "/2019,有害,13"
    ),
    "long, year once": (
        "年度,区分,捕獲数/H29,狩猟,2001/,有害,11/H30,狩猟,2002/〃,有害,12/R1,狩猟,2003/,有害,13"
    ),
    "long, method once": "区分,年度,捕獲数/狩猟,H29,2001/,30,2002/,R1,2003/有害,H29,11/,30,12/,R1,13",
    "long, tidy": (
        "year,variable,value/2017,狩猟捕獲数,2001/2018,狩猟捕獲数,2002/2019,狩猟捕獲数,2003"
        "/2017,有害捕獲数,11/2018,有害捕獲数,12/2019,有害捕獲数,13"
    ),
    "long, year on its own line": (
        "年度,市町,狩猟捕獲数,有害捕獲数/H29,,,/,北町,2000,10/,南町,1,1/H30,,,/,北町,2000,10/,南町,2,2"
        "/R1,,,/,北町,2000,10/,南町,3,3"
    ),
    "towns over methods": (
        "年度,北町,,南町,,県計,/,狩猟捕獲数,有害捕獲数,狩猟捕獲数,有害捕獲数,狩猟捕獲数,有害捕獲数"
        "/2017,2000,10,1,1,2001,11/2018,2000,10,2,2,2002,12/2019,2000,10,3,3,2003,13"
    ),
    "months across": (
        "捕獲数/年度,区分,11月,12月,計/2017,狩猟,2000,1,2001/2017,有害,10,1,11/2018,狩猟,2000,2,2002"
        "/2018,有害,10,2,12/2019,狩猟,2000,3,2003/2019,有害,10,3,13"
    ),
}  # fmt: skip


@pytest.mark.parametrize("name", LAYOUTS)
def test_a_layout_reads_the_same_as_text_and_as_a_workbook(name):
    assert columns(text(lines(LAYOUTS[name]))) == CAPTURES
    assert columns(xlsx({"Sheet1": cells(lines(LAYOUTS[name]))})) == CAPTURES


def test_merged_headings_cover_only_their_own_columns():
    rows = cells(
        lines("年度,捕獲数,,糞塊密度/,狩猟,有害,/2017,2001,11,1.5/2018,2002,12,2.5/2019,2003,13,3.5")
    )
    assert columns(xlsx({"表": rows}, merges=["A1:A2", "B1:C1", "D1:D2"])) == CAPTURES | DENSITY


def test_a_group_heading_does_not_rename_the_index_beside_it():
    table = ",捕獲数,,/年度,狩猟,有害,糞塊密度/2017,2001,11,1.5/2018,2002,12,2.5/2019,2003,13,3.5"
    assert columns(lines(table)) == CAPTURES | DENSITY


def test_sheets_are_joined_by_year_past_a_contents_page():
    book = {
        "目次": cells(lines("目次/表1,捕獲数,H29～R1/表2,糞塊密度,H29～R1/作成日,2020|6|1")),
        "捕獲": cells(lines(f"{HEAD}/{BODY}")),
        "指標": cells(lines("年,R1,H30,H29/糞塊密度,3.5,2.5,1.5")),
        "更新履歴": [["日付", "内容"], [date(2020, 5, 1), "作成"], [date(2020, 6, 1), "修正"]],
    }
    assert columns(xlsx(book)) == CAPTURES | DENSITY


def test_a_sheet_for_each_year():
    book = {
        name: cells(
            lines(
                f"市町,狩猟捕獲数,有害捕獲数/北町,2000,10/南町,{more},{more}/合計,{2000 + more},{10 + more}"
            )
        )
        for more, name in enumerate(["H29", "平成30年度", "R1"], start=1)
    }
    assert columns(xlsx(book)) == CAPTURES


def test_a_hidden_sheet_is_read_only_when_chosen():
    book = {
        "旧": cells(lines(f"{HEAD}/2017,1,1/2018,1,1/2019,1,1/2020,1,1")),
        "新": cells(lines(f"{HEAD}/{BODY}")),
    }
    file = xlsx(book, hidden=["旧"])
    assert columns(file) == CAPTURES
    assert "hidden" in cautions(file)
    assert columns(file, sheets=["旧"])["狩猟捕獲数"][2020] == 1


def test_files_that_overlap_must_agree():
    earlier = lines(f"{HEAD}/2017,2001,11/2018,2002,12")
    assert columns(earlier, lines(f"{HEAD}/2018,2002,12/2019,2003,13")) == CAPTURES
    (problem,) = problems(earlier, lines(f"{HEAD}/2018,2002,99/2019,2003,13"))
    assert all(part in problem for part in ("table1.csv, cell C2", "2018", "99", "12 at table0.csv, cell C3"))


@pytest.mark.parametrize(
    "table",
    [
        "年,捕獲数,森林面積/2017,1,/2018,2,500/2019,3,",
        "森林面積,500/年,捕獲数/2017,1/2018,2/2019,3",
        "年,捕獲数/2017,1/2018,2/2019,3//森林面積,500,km2",
        "年,2017,2018,2019/捕獲数,1,2,3/森林面積,500",
    ],
)
def test_one_area_applies_to_every_year(table):
    assert columns(lines(table))["森林面積"] == {2017: 500, 2018: 500, 2019: 500}


def test_thousands_and_hectares_become_head_and_square_kilometres():
    table = lines("年,捕獲数(千頭),森林面積(ha),捕獲効率(頭|千頭)/2017,1.1,536274,2/2018,1.234,536274,3")
    assert list(columns(table).items())[:2] == [
        ("捕獲数(頭)", {2017: 1100, 2018: 1234}),
        ("森林面積(km²)", {2017: 5362.74, 2018: 5362.74}),
    ]
    assert "multiplied by 1,000" in cautions(table)
    assert columns(lines(",(単位:百頭)/年,捕獲数/2017,11/2018,12")) == {"捕獲数": {2017: 1100, 2018: 1200}}


def test_numbered_months_are_not_taken_for_years():
    months = ",".join(map(str, [*range(4, 13), 1, 2, 3]))
    assert columns(lines(f"捕獲数/年度,{months}/H30{',1' * 12}/R1{',2' * 12}")) == {
        "捕獲数": {2018: 12, 2019: 24}
    }


def test_small_captures_do_not_pass_for_years_that_run_across():
    found = columns(lines("年度,捕獲数,,/,狩猟,有害,計/H11,1,2,3/H12,2,3,5"))
    assert found["捕獲数 計"] == {1999: 3, 2000: 5}


def test_towns_with_no_other_heading_are_added_up():
    assert columns(lines("市町,H30,R1/北町,1,2/南町,3,4")) == {"値": {2018: 4, 2019: 6}}


def test_one_year_alone_is_a_table():
    assert read(lines(f"{HEAD}/R1,2003,13")).table.years == (2019,)


def coded(layout, heading, years, units):
    cell = {
        (year, unit): str(50 + 7 * at + 13 * place)
        for at, year in enumerate(years)
        for place, unit in enumerate(units)
    }
    rows = {
        "by year": [f"年度,{heading},捕獲数", *(f"{year},{unit},{cell[year, unit]}" for year, unit in cell)],
        "by unit": [
            f"{heading},年度,捕獲数",
            *(f"{unit},{year},{cell[year, unit]}" for unit in units for year in years),
        ],
        "across": [
            ",".join([heading, *years]),
            *(",".join([unit, *(cell[year, unit] for year in years)]) for unit in units),
        ],
    }
    return "\n".join(rows[layout])


@pytest.mark.parametrize("letter", "RHS")
@pytest.mark.parametrize("years", [["2017", "2018", "2019", "2020"], ["H29", "H30", "R1", "R2"]])
@pytest.mark.parametrize("layout", ["by year", "by unit", "across"])
def test_units_with_codes_that_look_like_years_are_added_up(layout, years, letter):
    table = coded(layout, "管理ユニット", years, [f"{letter}{number}" for number in range(1, 9)])
    assert list(columns(table).values()) == [{2017: 764, 2018: 820, 2019: 876, 2020: 932}]


def test_such_codes_are_told_from_years_under_any_heading():
    found = columns(coded("by year", "班", ["2017", "2018", "2019"], ["H4", "H5", "H6"]))
    assert [each[2018] for each in found.values()] == [57, 70, 83]


def test_such_codes_do_not_stand_in_for_years_that_cannot_be_read():
    (problem,) = problems(coded("by year", "管理ユニット", ["一昨年", "昨年", "今年"], ["R1", "R2", "R3"]))
    assert "table0.csv" in problem


def test_a_form_whose_captures_are_not_filled_in_is_no_list_of_animals():
    assert problems(lines("年度,市町,捕獲数/2018,北町,/2018,南町,/2019,北町,/2019,南町,"))


def test_the_first_years_of_an_era_stay_years_beside_a_column_of_starting_years():
    table = "市町,開始,R1,R2,R3,R4/北町,H20,11,22,35,4/南町,H25,44,5,6,9/西町,H18,7,18,9,1"
    assert read(lines(table)).table.years == (2019, 2020, 2021, 2022)
