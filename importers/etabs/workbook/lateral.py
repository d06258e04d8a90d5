"""The tables of load patterns, with their automatic seismic, wind and notional loads."""

import re

from bridge.files.sheets.table import Row, fold
from bridge.model.units import MPH
from importers.etabs.workbook.book import Book, Word

PATTERNS = "Load Pattern Definitions|Load Patterns"
_AUTOMATIC = "Load Pattern Definitions - Auto "
_RANGE = {"TOPSTORY": "Top Story", "BOTTOMSTORY": "Bottom Story"}
_SEISMIC_STEPS = {
    f"{axis}{sign}": f"{axis} Dir{words}"
    for sign, words in (("", ""), ("+ECC", " Plus Ecc"), ("-ECC", " Minus Ecc"))
    for axis in "XY"
}
_COEFFICIENT_WORDS = {"SHEARCOEFF": "C", "HEIGHTEXPONENT": "K"}
_ASCE_SEISMIC_WORDS = {
    "SITECLASS": "Site Class",
    "USERT": "User T|User Period",
    **{key.upper(): key for key in ("R", "Omega", "Cd", "I", "Ss", "S1", "TL", "Fa", "Fv", "SDS", "SD1")},
}
_ASCE_WIND_WORDS = {
    "EXPOSURE": "Exposure Type",
    "IMPORTANCE": "Importance",
    "KE": "Ground Elev Factor",
    "KZT": "kzt",
    "GUSTFACTOR": "Gust Factor",
    "KD": "Kd",
    "E1": "e1 Ratio",
    "E2": "e2 Ratio",
}


def translate(book: Book) -> None:
    """ETABS also lists patterns of its own making, one for each step of an automatic load."""
    automatic = _automatic_loads(book)
    notional = dict(book.named_rows(f"{_AUTOMATIC}Notional Loads", "Load Pattern"))
    for name, row in book.named_rows(PATTERNS):
        if book.flag(row, "Is Auto Load"):
            continue
        kind, weight = book.text(row, "Type"), book.text(row, "Self Weight Multiplier")
        record = book.add(row, "LOADPATTERN", name, TYPE=kind, SELFWEIGHT=weight)
        code = book.text(row, "Auto Load") or "None"
        if name in notional:
            columns = {"NOTIONALLOAD": "Base Load Pattern", "NOTIONALFACTOR": "Load Ratio"}
            record.values |= {key: [book.name(notional[name], column)] for key, column in columns.items()}
            record.values["NOTIONALDIR"] = [book.name(notional[name], "Load Direction")[-1]]
        elif (code != "None" and name not in automatic) or kind == "Notional":
            record.values[f"The automatic load ({kind if code == 'None' else code})"] = []


def _automatic_loads(book: Book) -> set[str]:
    """Returns the patterns that have one. A pattern's first row has its parameters."""
    found = set()
    for keyword in ("SEISMIC", "WIND"):
        groups: dict[str, list[Row]] = {}
        for name, row in book.named_rows(f"{_AUTOMATIC}{keyword} - *"):
            groups.setdefault(name, []).append(row)
        for name, rows in groups.items():
            if book.flag(rows[0], "Is Auto Load"):
                continue
            code = rows[0].table.title.split(" - ", 2)[-1]
            if fold(code) == "userloads":
                _typed(book, keyword, name, rows)
            elif keyword == "WIND":
                _wind(book, name, code, rows)
            elif not _seismic(book, name, code, rows):
                continue
            found.add(name)
    return found


def _words(book: Book, row: Row, columns: dict[str, str]) -> dict[str, Word]:
    return {key: book.text(row, column) for key, column in columns.items()}


def _seismic(book: Book, name: str, code: str, rows: list[Row]) -> bool:
    row = rows[0]
    values = _words(book, row, {"ECC": "Ecc Ratio", **_RANGE})
    values["DIR"] = " ".join(step for step, column in _SEISMIC_STEPS.items() if book.flag(row, column))
    if not values["DIR"]:
        return False
    if code.startswith("ASCE"):
        values |= _words(book, row, _ASCE_SEISMIC_WORDS)
        method = book.text(row, "Period Type").casefold()
        values["PERIODTYPE"] = "PROGCALC" if "program" in method else "USER" if "user" in method else "APPROXIMATE"
        values["CT"] = "".join(re.findall(r"^[\d.]+", book.text(row, "Ct and x|Ct (ft), x")))
    else:
        values |= _words(book, row, _COEFFICIENT_WORDS)
    book.flag_unread(book.add(row, "SEISMIC", name, code, **values), rows, "Ecc Overwrite Story", "RSFunc")
    return True


def _wind(book: Book, name: str, code: str, rows: list[Row]) -> None:
    row = rows[0]
    values = _words(book, row, _RANGE)
    values["PARAPETHEIGHT"] = book.measure(row, "Parapet Height") if book.flag(row, "Include Parapet") else None
    source = book.text(row, "Exposure Source")
    values["EXPOSUREFROM"] = "DIAPHRAGMS" if "diaph" in source.casefold() else source
    if code.startswith("ASCE"):
        values |= _words(book, row, _ASCE_WIND_WORDS)
        values["SPEED"] = (book.measure(row, "Wind Speed") or 0.0) / MPH
        values["ASCECASE"] = "".join(re.findall(r"\d", book.text(row, "ASCE Case"))) or "ALL"
        if book.flag(row, "User Cp"):
            values |= _words(book, row, {"WINDWARDCP": "User Cpw", "LEEWARDCP": "User Cpl"})
    record = book.add(row, "WIND", name, code, **values)
    book.flag_unread(record, rows[: book.flag(row, "User Cp")], "User Cpwx")
    book.flag_unread(record, [row for row in rows if "user" in book.text(row, "Width Type").casefold()], "Width")
    sets = {book.text(row, "Exposure Set"): row for row in reversed(rows) if book.text(row, "Direction Angle")}
    for row in sorted(sets.values(), key=lambda row: row.line):
        book.add(row, "WINDEXPOSURE", name, ANGLE=book.measure(row, "Direction Angle"))


def _typed(book: Book, keyword: str, name: str, rows: list[Row]) -> None:
    book.add(rows[0], keyword, name, "User Loads", ECC=book.text(rows[0], "Ecc Ratio|Additional Ecc Ratio"))
    placed = keyword == "WIND" or book.text(rows[0], "Load At CM|Apply Load At CM").casefold() == "no"
    columns = {"FX": "Fx", "FY": "Fy", "MZ": "Mz"} | ({"XLOC": "X", "YLOC": "Y"} if placed else {})
    number = "1"
    for row in rows:
        number = book.text(row, "Load Set Number|Set Number") or number
        record = book.add(row, keyword, name, **{key: book.measure(row, column) for key, column in columns.items()})
        record.values["USERLOAD"] = [number, book.name(row, "Story"), book.name(row, "Diaphragm")]
