"""The summary in the terminal."""

from rich.console import Console

from bridge.checks.outcome import Review, judged
from bridge.report import terminal


def last_row(*checks):
    """Of a review of (subject, demand, capacity)."""
    review = Review([judged("strength", *check, title="", case="", clause="") for check in checks])
    console = Console(width=120, color_system=None)
    with console.capture() as shown:
        console.print(terminal.review(review, "SI"))
    return shown.get().splitlines()[-1].split()


def test_a_failure_with_no_capacity_governs():
    assert last_row(("C1", 1.2, 1.0), ("building", 1.0, 0.0)) == ["strength", "2", "building"]


def test_a_failing_ratio_is_not_rounded_down_to_one():
    assert last_row(("C1", 1.002, 1.0)) == ["strength", "1", "1.01", "C1"]
