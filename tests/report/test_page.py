"""The page as written, without a browser."""

import hashlib
import re

import numpy as np
import pytest
from lxml import html

import bridge
from bridge.checks.outcome import Review, judged, not_checked
from bridge.jobs.report import write_report
from bridge.model import Finding, InputError, LoadCase, Model, NodeLoad, Table
from bridge.report.cells import texts
from bridge.report.document import Column
from tests.report.buildings import HEIGHT, KIPS, RICH, SCRIPT, SETTINGS, portal


def page_of(subject, folder, settings=SETTINGS):
    return html.fromstring(write_report(subject, folder, settings)[0].read_text(encoding="utf-8"))


def rows_of(page, title):
    (block,) = page.xpath("//div[h3=$title]", title=title)
    return [[cell.text_content().strip() for cell in row] for row in block.iter("tr")]


def plotted(page, title):
    """Each line's x values, read back off the picture by its own axis."""
    (figure,) = page.xpath("//figure[figcaption=$title]", title=title)
    ticks = [t for t in figure.xpath("svg/text[@text-anchor='middle'][@x]")[:-1] if t.text]
    scale = np.polyfit([float(t.get("x")) for t in ticks], [float(t.text.replace(",", "")) for t in ticks], 1)
    lines = [re.findall(r"[ML]([\d.]+)", path) for path in figure.xpath("svg/g/path/@d")]
    return [np.polyval(scale, np.array(line, float)) for line in lines]


def test_the_verdict_comes_first_and_the_inputs_last(review, tmp_path):
    page = page_of(review, tmp_path)
    assert page.xpath("string(//header/div[@id='verdict']/strong)") == "Fail"
    assert "engineer" in page.xpath("string(//header)")
    sections = page.xpath("//section/@id")
    assert (sections[0], sections[-1]) == ("summary", "inputs")
    assert {"model", "story-plots", "loads", "drift", "overturning", "load-path", "strength"} <= set(sections)
    assert rows_of(page, "Governing checks")[1][:2] == ["Drift", "fail"]
    assert page.xpath("//nav/a[@href='#drift' or @href='#strength']/@class") == ["fail", ""]


@pytest.mark.parametrize(("units", "force", "length"), [("US", 1.0, 1.0), ("SI", 4.44822, 0.3048)])
def test_story_plots_show_the_statics(review, tmp_path, units, force, length):
    page = page_of(review, tmp_path, {**SETTINGS, "units": units})
    shear, moment = KIPS * force, KIPS * force * HEIGHT * length
    assert plotted(page, "Story shear along X")[0] == pytest.approx(shear * np.array([2, 2, 1, 1]), rel=0.01)
    assert plotted(page, "Overturning along X")[0] == pytest.approx([3 * moment, moment, 0], abs=0.01 * moment)
    assert sum(plotted(page, SCRIPT))[0] == pytest.approx(2 * shear, rel=0.01)  # the frames' shears
    assert plotted(page, "Wind drift along X")[-1] == pytest.approx(1 / 5000, rel=0.01)


def test_a_us_report_has_no_si_unit(review, comparison, tmp_path):
    for subject in (review, comparison):
        words = " ".join(page_of(subject, tmp_path).xpath("//main//text()"))
        assert "kip" in words
        assert not re.findall(r"\bkN\b|\bMPa\b|\d mm?\b", words)


def test_a_comparison_overlays_both_sides_and_names_the_cause(comparison, tmp_path):
    page = page_of(comparison, tmp_path)
    assert page.xpath("string(//*[@id='verdict']/strong)") == "Differ"
    assert page.xpath("//dl[@class='notes']//dd")[0].text.strip() == comparison.causes[0].message.strip()
    ours, theirs = plotted(page, f"Story shear along X: {SCRIPT}")
    assert (ours[0], theirs[0]) == pytest.approx((2 * KIPS, 4 * KIPS), rel=0.01)
    assert "outside" in page.xpath("string(//figure[figcaption='Drift']/ul)")
    assert "outside" not in page.xpath("string(//figure[starts-with(figcaption, 'Mass')]/ul)")


def test_nothing_in_a_review_is_left_off(tmp_path):
    review = Review(
        [
            judged("vibration", "bay 1", 1.0002, 1.0, title="walking", case="W", clause=""),
            not_checked("fire", "B1", "Give a rating."),
        ],
        {"new": Table("A new table", [("name", ""), ("force", "force")], [["a", 2000.0], ["b", float("nan")]])},
        [Finding("omitted", "lost", f"Load {n} was lost.", line=n) for n in range(1, 40)],
    )
    page = page_of(review, tmp_path, {"units": "SI"})
    assert rows_of(page, "Vibration checks")[1][:3] == ["bay 1", "fail", "1.001"]
    assert rows_of(page, "A new table") == [["Name", "Force kN"], ["a", "2.000"], ["b", ""]]
    summary = page.xpath("string(//*[@id='summary'])")
    assert "Give a rating." in summary
    assert all(f"Load {n} was lost. (line {n})" in summary for n in range(1, 40))
    assert "left out" in page.xpath("string(//*[@id='verdict'])")


def test_a_withheld_pass_is_not_shown_as_a_pass(tmp_path):
    model = portal()
    model.load_cases["Plant"] = LoadCase("Plant", "unknown", [NodeLoad(model.members[RICH].j, fz=-1e3)])
    page = page_of(bridge.check(model), tmp_path)
    assert len(page.xpath("//*[@id='strength']//th[@class='status']")) == 2  # the checks, and the members
    assert {cell.text.strip() for cell in page.xpath("//*[@id='strength']//td[@class='status']")} == {"not checked"}


def test_an_irregular_story_is_not_lost_down_a_long_table(tmp_path):
    rows = [[f"L{n}", "extreme" if n == 70 else "regular"] for n in range(80)]
    page = page_of(Review(tables={"torsion": Table("Torsion", [("story", ""), ("class", "")], rows)}), tmp_path)
    assert rows_of(page, "Torsion")[1:3] == [["L70", "extreme"], ["L0", "regular"]]
    assert len(page.xpath("//tr[@class='suspect']")) == 1


def test_a_small_number_is_not_shown_as_zero_but_noise_is():
    assert texts(Column("I", "in⁴"), [12000.0, 9000.0, 0.3, -1e-12, None]) == ["12,000", "9,000", "0.3", "0", ""]


def test_inputs_are_listed_with_their_hashes(fixtures, tmp_path):
    source, settings = fixtures / "chevron.bridge.json", tmp_path / "job.toml"
    settings.write_text('units = "SI"  # <b>', encoding="utf-8")
    page = page_of(bridge.read(source), tmp_path, settings)
    listed = {row[2]: row[-1] for row in rows_of(page, "Files")[1:]}
    assert listed == {path.name: hashlib.sha256(path.read_bytes()).hexdigest() for path in (source, settings)}
    assert page.xpath("string(//pre)") == 'units = "SI"  # <b>'
    assert not page.xpath("//*[@id='verdict']/strong")


def test_results_alone_and_an_empty_model_are_reported(review, tmp_path):
    alone = page_of(bridge.check(None, review.results, SETTINGS), tmp_path)
    assert plotted(alone, "Story shear along X")[0].max() == pytest.approx(2 * KIPS, rel=0.01)
    assert page_of(Model(), tmp_path).xpath("string(//h1)") == "Untitled"


def test_the_same_inputs_give_the_same_bytes(review, tmp_path):
    first = write_report(review, tmp_path / "a", SETTINGS)
    second = write_report(bridge.check(portal(), settings=SETTINGS), tmp_path / "b $é", SETTINGS)
    assert [path.read_bytes() for path in first] == [path.read_bytes() for path in second]


def test_a_workbook_that_cannot_be_replaced_leaves_the_old_page(tmp_path):
    (tmp_path / "report.xlsx").mkdir()
    (tmp_path / "report.html").write_text("old")
    with pytest.raises(InputError, match=r"report\.xlsx"):
        write_report(portal(), tmp_path)
    assert (tmp_path / "report.html").read_text() == "old"
    assert len(list(tmp_path.iterdir())) == 2
