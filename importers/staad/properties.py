"""MEMBER PROPERTY, ELEMENT PROPERTY and user tables."""

from msgspec.structs import replace

from bridge.conventions.staad import POWERS
from bridge.model import InputError, Section
from bridge.model.properties import Shape
from importers.staad import lists, shapes
from importers.staad.deck import Block, Deck, store
from importers.staad.syntax import Record

Ends = tuple[Section, Section]

_INCH_TABLES = ("", "AMERICAN", "ALUMINUM", "CANADIAN", "MEXICAN", "TIMBER", "AITC")

# The values of each kind of user table, in order. '-' is one that the analysis does not use.
_USER_TABLES: dict[str, tuple[Shape, str]] = {
    "WIDe": ("I", "area depth tw width tf i33 i22 j as2 as3 width_bottom tf_bottom"),
    "CHAnnel": ("channel", "area depth tw width tf i33 i22 j - as2 as3"),
    "ANGle": ("angle", "depth width tw - as2 as3"),
    "DOUble": ("double_angle", "depth width tw gap i33 i22 j - as2 as3"),
    "TEE": ("tee", "area depth width tf tw i33 i22 j - as2 as3"),
    "PIPe": ("pipe", "depth bore as2 as3"),
    "TUBe": ("box", "area depth width tw i33 i22 j as2 as3"),
    "GENeral": ("general", "area depth tw width tf i33 i22 j - - as2 as3"),
    "ISEction": ("I", "depth tw depth_end width tf width_bottom tf_bottom as2 as3 j"),
    "PRIsmatic": ("general", "area i33 i22 j as2 as3 depth width"),
}


def member_property(deck: Deck, record: Record) -> Block:
    country = record.word() if record else ""
    metric = not any(country[:4] == table[:4] for table in _INCH_TABLES) and not country.startswith("US ")

    def line(deck: Deck, record: Record) -> bool:
        if not lists.starts_list(record):
            return False
        numbers = lists.member_numbers(deck, record)
        try:
            ends = _section(deck, record, metric)
        except InputError as error:
            raise error if error.line else record.error(error.cause, error.cure) from None
        name = deck.remarks.get("SECTIONS", {}).get(str(numbers[0]) if numbers else "")
        start, end = (store(deck.model.sections, replace(section, name=name) if name else section) for section in ends)
        for number in numbers:
            deck.members[number].section, deck.members[number].section_end = start, None if end == start else end
        return True

    return line


def _section(deck: Deck, record: Record, metric: bool) -> Ends:
    label = " ".join(record.words[record.at :])
    if record.take("TAble"):
        section = _from_table(deck, record, metric)
    elif record.take("PRismatic"):
        if record.has("STArt"):
            return _tapered_tube(deck, record, label)
        section = _prismatic(deck, record, label)
    elif record.take("TAPered"):
        return _tapered(deck, record, label)
    elif record.take("UPTable"):
        table, name = record.integer(), record.word()
        return deck.user_sections.get((table, name)) or (Section(name, "unknown"), Section(name, "unknown"))
    elif record.rest():
        section = Section(label, "unknown")
    else:
        raise record.error("the section is missing")
    return section, section


def _from_table(deck: Deck, record: Record, metric: bool) -> Section:
    if record.peek().startswith(("'", '"')):
        record.word()  # the table within a database file
    form, name = record.word("the section's form"), record.word("the section's name")
    label = " ".join([*([] if form == "ST" else [form]), name, *record.words[record.at :]])
    sizes = {key: value * deck.length for key, value in record.pairs().items()}
    if name == "TUBE" and sizes.keys() >= {"TH", "WT", "DT"}:
        return shapes.built(label, "box", depth=sizes["DT"], width=sizes["WT"], tf=sizes["TH"], tw=sizes["TH"])
    if name == "PIPE" and "OD" in sizes:
        if not sizes.get("ID"):
            return shapes.built(label, "circle", depth=sizes["OD"])
        return shapes.built(label, "pipe", depth=sizes["OD"], tw=(sizes["OD"] - sizes["ID"]) / 2)
    section = shapes.from_table(form, name, sizes.get("SP", 0.0), metric)
    if section and shapes.TUBE_NAME.fullmatch(name):
        message = "STAAD's tubes are taken as these hot-finished ones: {}."
        deck.note("assumed", "tube_wall", message, [f"{name} as {section.catalogue}"], record.line)
    return replace(section, name=label) if section else Section(label, "unknown")


def _prismatic(deck: Deck, record: Record, label: str) -> Section:
    typed, properties = record.pairs(), deck.axes.properties
    sizes = {"YD": "depth", "ZD": "width", "YB": "stem", "ZB": "foot"}
    if deck.axes.up == "Z" and typed.get("ZD"):
        sizes = {"ZD": "depth", "YD": "width", "ZB": "stem", "YB": "foot"} if typed.get("YD") else {"ZD": "depth"}
    if unknown := typed.keys() - {*properties, "YD", "ZD", "YB", "ZB"}:
        raise record.error(f"{min(unknown)} is not a prismatic property")
    if min(typed.values(), default=0.0) < 0:
        raise record.error("a property is negative")
    return shapes.prismatic(
        label,
        {ours: typed[key] * deck.length for key, ours in sizes.items() if typed.get(key)},
        {ours: typed[key] * deck.length ** POWERS[ours] for key, ours in properties.items() if typed.get(key)},
    )


def _tapered_tube(deck: Deck, record: Record, label: str) -> Ends:
    form = record.choose(("ROUnd", "SQUare"))
    sizes = {key[:3]: value * deck.length for key, value in record.pairs().items()}
    if not form or not sizes.keys() >= {"STA", "END", "THI"}:
        return Section(label, "unknown"), Section(label, "unknown")
    start, end = (
        shapes.built(label, "pipe" if form == "ROUnd" else "box", depth=size, width=size, tw=sizes["THI"])
        for size in (sizes["STA"], sizes["END"])
    )
    return start, end


def _tapered(deck: Deck, record: Record, label: str) -> Ends:
    values = [value * deck.length for value in record.numbers()]
    if len(values) < 5:
        raise record.error("a tapered section needs both depths, the web, and a flange's width and thickness")
    sizes = dict(zip(("width", "tf", "width_bottom", "tf_bottom"), values[3:], strict=False))
    start, end = (shapes.built(label, "I", depth=depth, tw=values[1], **sizes) for depth in (values[0], values[2]))
    return start, end


class UserTables:
    """The lines between START USER TABLE and END: a table's number and kind, then names and their values."""

    def __init__(self) -> None:
        self.table, self.kind, self.name = 0, "", ""

    def __call__(self, deck: Deck, record: Record) -> None:
        if record.sees("TABle") and record.peek(1).isdecimal():
            self.table, self.kind, self.name = int(record.peek(1)), "", ""
        elif not self.kind:
            self.kind = record.choose(_USER_TABLES) or "other"
        elif self.name and record.at_number():
            if self.kind in _USER_TABLES:
                deck.user_sections[self.table, self.name] = self._ends(deck, record)
            self.name = ""
        elif len(record.words) == 1 and record.peek() not in ("PROFILE_POINTS", "STRESS_LOCATIONS"):
            self.name = record.word()

    def _ends(self, deck: Deck, record: Record) -> Ends:
        shape, order = _USER_TABLES[self.kind]
        pairs = zip(order.split(), record.numbers(), strict=False)
        values = {key: value * deck.length ** POWERS.get(key, 1) for key, value in pairs if key != "-"}
        if len(values) < 2 or min(values.values()) < 0:
            raise record.error(f"the values of section {self.name} are missing or negative")
        given = {key: value for key in POWERS if (value := values.pop(key, 0.0)) or key in ("as2", "as3")}
        if "bore" in values:
            values["tw"] = (values["depth"] - values.pop("bore")) / 2
        depth_end = values.pop("depth_end", 0.0) or values["depth"] if "depth" in values else 0.0
        try:
            start, end = (
                self._one(shape, values | {"depth": depth}, given) for depth in (values.get("depth", 0.0), depth_end)
            )
        except InputError as error:
            raise record.error(error.cause, error.cure) from None
        return start, end

    def _one(self, shape: Shape, sizes: dict[str, float], given: dict[str, float]) -> Section:
        if shape == "general":
            return replace(Section(self.name, shape), **sizes, **given)
        section = replace(shapes.built(self.name, shape, **sizes), **given)
        return shapes.single_angle(section) if shape == "angle" else section


def element_property_line(deck: Deck, record: Record) -> bool:
    numbers = lists.numbers(deck, record, deck.plates, "plate")
    if not record.take("THickness"):
        return False
    thicknesses = [value * deck.length for value in record.numbers()]
    if not thicknesses or min(thicknesses) <= 0:
        raise record.error("the thickness is missing or not positive")
    if len(set(thicknesses)) > 1:
        message = "Plates {} vary in thickness; the mean is used."
        deck.note("approximated", "plate_thickness", message, (deck.plates[n].name for n in numbers), record.line)
    deck.thicknesses.update(dict.fromkeys(numbers, sum(thicknesses) / len(thicknesses)))
    return True


def plane_stress_line(deck: Deck, record: Record) -> bool:
    deck.membranes.update(lists.numbers(deck, record, deck.plates, "plate"))
    return not record


def settle_sections(deck: Deck) -> None:
    """Take unresolved sections from the output's property table, name the rest, and drop those that nothing uses."""
    sections = deck.model.sections
    for number, member in deck.members.items():
        member.section = member.section or store(sections, Section("No property", "unknown"))
        if sections[member.section].shape == "unknown" and (printed := deck.printed_sections.get(number)):
            if member.section == "No property":
                member.section = store(sections, printed)
            else:
                sections[member.section] = replace(printed, name=member.section)
            message = "The properties of {} are those printed in the output, to two decimals."
            deck.note("assumed", "section_from_output", message, [member.section])
    used = {name for member in deck.members.values() for name in (member.section, member.section_end)}
    deck.model.sections = {name: section for name, section in sections.items() if name in used}
    for name, section in deck.model.sections.items():
        if section.shape == "unknown":
            message = (
                "These sections are not in the catalogue, or have no size: {}. Give them under [sections] in the "
                "settings, or read an output file that has PRINT MEMBER PROPERTIES."
            )
            deck.note("omitted", "section_unknown", message, [name])
