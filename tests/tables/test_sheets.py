import zipfile

import pytest

from bridge.conventions.csi.tables import program_control, read_tables, titled
from bridge.files import limits
from bridge.files.sheets import read_sheets
from bridge.files.sheets.table import find_tables
from bridge.model import InputError
from tests.tables.helpers import saved, workbook


def table_in(path):
    (table,) = find_tables(read_sheets(path)[0], lambda names: {"node", "fx"} <= names)
    return table


@pytest.mark.parametrize(
    "text",
    [
        "Node,FX [kN]\nA,1234.5\nB,-0.25\n",
        "Node;FX [kN]\r\nA;1234,5\r\nB;-0,25\r\n",
        "Node;FX (kN)\nA;1.234,5\nB;-0,25\n",
        "sep=;\nNode;FX kN\nA;1 234,5\nB;−0,25\n",
        'Node,FX [kN]\nA,"1,234.50"\nB,(0.25)\n',
        'Node,FX [kN]\nA,"1234,5"\nB,"-0,25"\n',
        "Tower A, level 3; rev. 2\n\nFX\tNODE\nkN\t\n1'234.5\tA\n\n-2.5E-01\tB",
        'Node , FX [kN] ,,Twice\n "A" , 1234.5 ,,2469\nB,-.25,,-0.5\n,,,\n',
    ],
)
@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_every_way_of_saving_gives_the_same_table(text, encoding, tmp_path):
    table = table_in(saved(tmp_path, text, encoding=encoding))
    assert table.texts("Node") == ["A", "B"]
    assert list(table.numbers("FX") * table.size("FX", "force")) == [1_234_500, -250]


@pytest.mark.parametrize(("other", "expected"), [("0,5", 1.234), ("0.5", 1234)])
def test_other_numbers_settle_one_that_reads_two_ways(other, expected, tmp_path):
    assert table_in(saved(tmp_path, f"Node\tFX\nA\t1,234\nB\t{other}\n")).numbers("FX")[0] == expected


@pytest.mark.parametrize(
    ("text", "cause", "line"),
    [
        ("Node;FX\nA;12\nB;1.234\n", "decimal mark or a thousands separator", 3),
        ("Node,FX\nA,0,25\n", "3 cells under 2 headers", 2),
        ("Node,FX\nA,0.5\nB,NaN\n", "not a finite number", 3),
        ("Node,FX\nA,0.5\nB,1_0\n", "not a finite number", 3),
        ('Node,FX\n"two\nlines",0.5\nB,#REF!\n', "not a finite number", 4),
        ('Node,FX\n"A,1\nB,2\n', "quotation mark", 2),
        ("Node,FX,FY\nA,1,2\nB,1,2\nC,1", "cut short", 4),
        ("Node,FX,FX\nA,1,2\n", "two different columns", 1),
    ],
)
def test_what_cannot_be_read_for_certain_is_refused_with_its_line(text, cause, line, tmp_path):
    with pytest.raises(InputError, match=cause) as caught:
        table_in(saved(tmp_path, text)).numbers("FX")
    assert caught.value.line == line


def test_a_name_that_is_also_a_unit_stays_data(tmp_path):
    assert table_in(saved(tmp_path, "Node,FX,Note\nS,,Snow\nT,,\n")).texts("Node") == ["S", "T"]


def test_ratios_may_be_percentages_or_fractions(tmp_path):
    table = table_in(saved(tmp_path, "Node,FX,Drift [%]\nA,0.25%,0.25%\nB,1/400,H/400\nC,0.0025,0.25\n"))
    assert [*table.ratios("FX"), *table.ratios("Drift")] == [0.0025] * 6


def test_a_workbook_keeps_its_row_numbers_and_labels(tmp_path):
    table = table_in(workbook(tmp_path, {"One": [[], ["", "Node", "FX"], [], ["", 12, "0,5"], ["", 13, 2]]}))
    assert (table.lines, table.texts("node"), list(table.numbers("fx"))) == ([4, 5], ["12", "13"], [0.5, 2])


def test_a_file_is_parsed_once_until_it_changes(tmp_path):
    path = saved(tmp_path, "Node,FX\nA,1\n")
    assert read_sheets(path)[0] is read_sheets(path)[0]
    assert table_in(saved(tmp_path, "Node,FX\nA,2\n")).numbers("FX")[0] == 2


def test_oversized_and_damaged_workbooks_are_refused(tmp_path, monkeypatch):
    good = workbook(tmp_path, {"One": [["Node", "FX"], ["A", 1]]})
    far = tmp_path / "far.xlsx"
    with zipfile.ZipFile(good) as source, zipfile.ZipFile(far, "w") as target:
        for name in source.namelist():
            target.writestr(name, source.read(name).replace(b'r="B2"', b'r="XFD1048576"'))
    with pytest.raises(InputError, match="past the limit"):
        read_sheets(far)
    far.write_bytes(good.read_bytes()[:2000])
    with pytest.raises(InputError, match="damaged"):
        read_sheets(far)
    monkeypatch.setattr(limits, "UNZIPPED_BYTES", 1000)
    with pytest.raises(InputError, match="once unzipped"):
        read_sheets(good)


def test_xml_entities_are_refused(tmp_path):
    with pytest.raises(InputError, match="entities"):
        read_tables(saved(tmp_path, '<!DOCTYPE a [<!ENTITY b "c">]><a><T><X>&b;</X></T></a>', "tables.xml"))


KEYED = """File saved today
TABLE:  "SECTIONS"
   Name="Pipe 4" dia"   Depth=1,234   Notes="a = b" _
        Width=2
   Name=Plain   Width=3

TABLE:  "PROGRAM CONTROL"
   ProgramName=SAP2000   Version=24.0.0   CurrUnits="Ton, m, C"

END TABLE DATA
"""


def test_keyed_text_joins_lines_and_keeps_quotes(tmp_path):
    tables = read_tables(saved(tmp_path, KEYED, "model.s2k"))
    first, second = titled(tables, "Sections")[0]
    assert (first.text("Name"), first.text("notes"), first.line) == ('Pipe 4" dia', "a = b", 3)
    assert (first.number("Depth"), first.number("Width"), second.number("Depth", default=9)) == (1.234, 2, 9)
    assert program_control(tables) == ("SAP2000", "24.0.0", ("tonf", "m"))


def test_keyed_text_without_its_end_is_cut_short(tmp_path):
    with pytest.raises(InputError, match="cut short"):
        read_tables(saved(tmp_path, KEYED[:-16], "model.s2k"))


def test_sap2000s_text_and_workbook_hold_the_same_tables(corpus):
    text, book = (read_tables(corpus / "sap" / f"v25_building_shells{end}") for end in (".s2k", "_tables.xlsx"))
    assert {t.title.upper(): len(t.rows) for t in book} == {t.title: len(t.rows) for t in text}
    (first,), (second,) = titled(text, "Joint Coordinates"), titled(book, "Joint Coordinates")
    assert first.texts("Joint") == second.texts("Joint")
    assert first.numbers("GlobalZ") == pytest.approx(second.numbers("GlobalZ"))
