"""Load combinations."""

from typing import Literal

from bridge.model import Combination
from importers.sap.records import Named, Reading, Record

_RULES: dict[str, Literal["add", "envelope", "srss", "abs"]] = {
    **dict.fromkeys(("linearadd", "add", "rangeadd"), "add"),
    **dict.fromkeys(("absadd", "absoluteadd"), "abs"),
    "envelope": "envelope",
    "srss": "srss",
}


def read_combinations(reading: Reading, combinations: Named[list[Record]], defined: Named[str]) -> None:
    """`defined` has the name of every case and combination of the file, whether or not we solve it."""
    model = reading.model
    for first, *_ in combinations:
        name = first.text("ComboName")
        if name in model.combinations:
            raise first.error(f"more than one case or combination is named '{name}'", "Rename one.")
        made = Combination(name, [], first.choice("ComboType", _RULES, "Linear Add"), first.text("Notes", ""))
        uses = {first.word(key, "None") for key in ("SteelDesign", "ConcDesign")}
        made.purpose = "strength" if uses & {"strength", "yes"} else "service" if "deflection" in uses else "any"
        if first.word("ComboType", "") == "rangeadd":
            reading.lose_load(name, "range_add", "Its Range Add rule is not supported", first)
        model.combinations[name] = made
    solved = {*model.load_cases, *model.spectrum_cases, *model.combinations}
    for rows in combinations:
        made = model.combinations[rows[0].text("ComboName")]
        for row in (row for row in rows if "CaseName" in row):
            part, factor = defined.at(row, "CaseName"), row.number("ScaleFactor", 1.0)
            if part in solved:
                made.terms.append((part, factor))
            elif factor:
                reading.lose_load(made.name, "unsolved_term", "It uses cases that are not solved", row, part)
            row.skip_rest()
