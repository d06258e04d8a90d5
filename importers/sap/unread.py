"""Tables and fields that were not used: known to have no bearing on a linear analysis, or else reported."""

import re

from bridge.files.sheets.table import Table, cell_text, fold
from importers.sap.records import Named, Reading, Record

# Display, design, results, nonlinear behaviour, and definitions that act only through something that is reported.
_IRRELEVANT_TABLES = re.compile(
    r"""programcontrol | projectinformation | database.* | options.* | preferences.* | named.* | tablesautomatically.*
    | rebarsizes | groups.* | sectioncut.* | generalizeddisplacement.* | generalreferenceline.* | materiallist.*
    | materialproperties(01t|03[e-j]|0[45789]).* | framesectionproperties(0[2-46-9]|1).* | sectiondesigner.*
    | sdstress.*
    | areasectionproperty(design|time|layers).* | (link|solid|cable|tendon).* | .*hinge.* | function.* | pushover.*
    | .*(modifier|release)definitions | jointpattern.* | jointpunching.* | .*outputstation.* | frameendskew.*
    | .*materialtemperatures | .*rebarratio.* | .*design(procedures|bracing.*|.*targets) | framerating.* | schedule.*
    | overwrites(?!steel).* | autocombination.* | autowave[2-9].* | autowave10.* | auto(seismic|wind)loadsto.*
    | autowindexposure.* | case(?!responsespectrum[56]).* | constraintdefinitions.* | bridge.* | .*bridgeobjectflags
    | .*vehicle.* | lane.* | soilprofile.* | foundationproperty.* | objectsandelements.* | assembledjointmasses
    | (steel|concrete|aluminum|coldformed)(design|details).* | analysismessages""",
    re.VERBOSE,
)
_ANYWHERE = "guid|notes|color|centroid[xyz]|autobridge|bridgeobj"
_IRRELEVANT_FIELDS = [
    (re.compile(title), fields)
    for title, fields in {
        "analysisoptions": "(?!geommod).*",
        "(general)?grid.*|preferences.*|materialproperties.*|function.*": ".*",  # all that bears on analysis is read
        "jointcoordinates": "specialjt|global[xyz]",
        "connectivity.*": "length|perimeter|areaarea|volume|order|numjoints",
        "jointconstraint.*": "type",
        "framesectionproperties01.*": "[szr](22|33).*|conc(col|beam)|total.*|fromfile|filename|filletradius|cw"
        "|ecc.*|cgoffset.*|includescan|radius|lip.*|t[23fw]b?|dis|sectinfile",
        "framesectionassignments": "sectiontype|autoselect|designsect",
        "framerelease.*": "partialfix",
        "frameautomesh.*": "maxdegrees",
        "areasectionproperties": "matangle|drilldof|arc|incomp|coordsys",
        "areaautomesh.*": "meshgroup|local(edge|face)",
        "loadcasedefinitions": "des.*|autotype|runcase|casestatus|masssource|modalcase",
        "casestatic2.*": "monitor.*",
        "casestatic4.*": ".*",
        "casemodal1.*": "minnummodes|eigentol|autoshift",
        "caseresponsespectrum1.*": "gmcf1|perrigid|td|numoverride",
        "combinationdefinitions": "autodesign|casetype|(alum|cold)design",
        "auto(seismic|wind).*": ".*used|baseshear|diaphragmz|accoption|latitude|longitude|zipcode|solidratio",
    }.items()
]
_NOTHING = ("", "0", "no", "none", "default", "programdetermined", "na")
_OBJECTS = ("Joint", "Frame", "Area")


def report_unread(reading: Reading, patterns: Named[list[str]], cases: Named[list[str]]) -> None:
    """`patterns` and `cases` give the model's cases for each of the file's."""

    def report(record: Record, code: str, message: str) -> None:
        row = record.row
        objects = [row.text(*_OBJECTS) or cell_text(row.cells[0])]
        pattern, case = row.text("LoadPat", "LoadCase"), row.text("Case")
        if spoilt := patterns.get(pattern, []) or cases.get(case, []):
            for name in spoilt:
                reading.lose_load(name, code, message, record, *objects)
        elif not case and _is_structural(row.table):
            reading.lose_structure(code, message, record, *objects)
        else:
            reading.note("omitted", code, message, record, *objects)

    for table, records in reading.taken:
        columns = _relevant_columns(table)
        for record in (record for record in records if record.read):  # an unused definition has no effect
            for index in columns - record.read:
                if fold(cell_text(record.row.cells[index])) not in _NOTHING:
                    report(record, "unread_field", f"{table.headers[index]} in the table '{table.title}' is not read")
    for table in (table for tables in reading.waiting.values() for table in tables):
        if not (_IRRELEVANT_TABLES.fullmatch(fold(table.title)) or table.has("OutputCase")):
            for row in table:
                report(Record(row, None), "unread_table", f"The table '{table.title}' is not read")


def _relevant_columns(table: Table) -> set[int]:
    own = [fields for title, fields in _IRRELEVANT_FIELDS if title.fullmatch(fold(table.title))]
    irrelevant = re.compile("|".join([_ANYWHERE, *own]))
    return {index for index, header in enumerate(table.headers) if not irrelevant.fullmatch(fold(header))}


def _is_structural(table: Table) -> bool:
    """Whether what is lost from the table may be stiffness, support or mass."""
    return fold(table.title).startswith(("joint", "frame", "area", "connectivity", "constraint", "mass", "analysis"))
