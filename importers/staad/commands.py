"""The table of STAAD commands: each is used, is known not to bear on the analysis, or is reported."""

from collections.abc import Callable, Iterable

from bridge.conventions.staad import Z_UP
from bridge.model import InputError
from bridge.model.units import FOOT, INCH, KIP, POUND
from importers.staad import (
    cases,
    design,
    dynamics,
    floors,
    geometry,
    loads,
    materials,
    members,
    placing,
    properties,
    supports,
)
from importers.staad.deck import Block, Deck
from importers.staad.syntax import Record, matches
from importers.staad.units import read_unit

# A command may return the block that reads the lines after it.
Command = Callable[[Deck, Record], Block | None]

_HARMLESS_SETTINGS = (
    "NL|NJ|NM|CONnectivity|DATacheck|RUN|ECHo|DISplacement|SDAmp|WARp|ITErlim|PRInt|NOSection|STAr|DIVision|"
    "BUCkling|NOWarning|PARticipation|MASs|EIGen|SOLution|GROup|BASe|FLOor|PROfile|MULtiplier|INPlane"
)
_DATA = "_-.0123456789"  # what a line of data starts with
_SEISMIC_CODES = "UBC|IBC|1893|IS1893|AIJ|NRC|CFE|NTC|RPA|COLombian|TURkish|GB50011|GB|CANadian|CHInese"


def _unit(deck: Deck, record: Record) -> None:
    length, force = read_unit(record)
    deck.length, deck.force = length or deck.length, force or deck.force
    if deck.model.source.units is None and (length or force):
        deck.model.source.units = "US" if (length or force) in (INCH, FOOT, KIP, POUND) else "SI"


def _set(deck: Deck, record: Record) -> None:
    if record.take("Z", "UP"):
        if deck.joints:
            raise record.error("it must come before the joints")
        deck.axes = Z_UP
    elif record.take("SHEar"):
        deck.model.assumptions.shear_deformation = False
    elif not record.take("Y", "UP") and not record.take(_HARMLESS_SETTINGS):
        _unknown(deck, record)


def _ignore_list(deck: Deck, record: Record) -> None:
    deck.ignore_absent = True


def _modes(deck: Deck, record: Record) -> None:
    record.take("SHApe")
    deck.model.assumptions.modes = max(1, record.integer())


def _select(deck: Deck, record: Record) -> Block:
    deck.selected = True
    design.check_code(deck, record)
    return design.parameter_line


def _skip(deck: Deck, record: Record) -> bool:
    return True


def _skip_data(deck: Deck, record: Record) -> bool:
    return record.words[0][0] in _DATA


def _nothing(deck: Deck, record: Record) -> None:
    """A command with no bearing on the model, which leaves the current block open."""


def _opens(block: Block) -> Command:
    """A command whose data belong on the lines after it."""

    def command(deck: Deck, record: Record) -> Block:
        if record.is_part_read() and any(word[0] in _DATA for word in record.words[record.at :]):
            _unknown(deck, record)
        return block

    return command


def _passes_to(block: Block) -> Command:
    """A command whose own line has no bearing on the model."""
    return lambda deck, record: block


def _whole(act: Callable[[Deck, Record], None]) -> Command:
    """A command of one line, all of which matters."""

    def command(deck: Deck, record: Record) -> None:
        act(deck, record)
        if record.is_part_read():
            _unknown(deck, record)

    return command


def _no_data(deck: Deck, record: Record) -> bool:
    return False


def _then(act: Callable[[Deck, Record], None], block: Block) -> Command:
    def command(deck: Deck, record: Record) -> Block:
        act(deck, record)
        return block

    return command


def _until_end(make: Callable[[], Block]) -> Command:
    def command(deck: Deck, record: Record) -> Block:
        deck.closed = True
        return make()

    return command


def _definition(deck: Deck, record: Record) -> Block:
    """Parameters that act only through a later load, which is reported there."""
    deck.case = None
    return _skip


def _end(deck: Deck, record: Record) -> Block:
    deck.case = None
    return _no_data


def _lost_load(what: str, code: str = "load_not_read") -> Command:
    def command(deck: Deck, record: Record) -> Block:
        deck.lose_load(code, what, record.line)
        return _skip_data

    return command


def _wind(deck: Deck, record: Record) -> None:
    assert deck.case is not None
    axis = deck.axes.world.get(record.peek().lstrip("-+"), ("z", 1))[0]
    deck.case.kind = "wind" if deck.case.kind == "unknown" else deck.case.kind
    deck.case.direction = deck.case.direction or {"x": "X", "y": "Y"}.get(axis)  # type: ignore[assignment]
    deck.lose_load("generated_load", "STAAD generates its wind forces, which are not reproduced.", record.line)


def _load_generation(deck: Deck, record: Record) -> Block:
    count = record.integer()
    last = max((int(key) for key in deck.case_names if key.isdecimal()), default=0)
    deck.modal_cases.update(str(last + offset + 1) for offset in range(min(count, 99_999)))
    deck.case = None
    message = "The moving load cases of LOAD GENERATION are left out."
    deck.note("omitted", "moving_loads", message, line=record.line)
    return _skip


def _lost_structure(what: str) -> Command:
    def command(deck: Deck, record: Record) -> Block:
        deck.lose_structure("command_not_read", f"{what} are left out.", line=record.line)
        return _skip_data

    return command


def _unknown(deck: Deck, record: Record) -> None:
    """What is not understood taints whatever it could have acted on."""
    message = f"The line '{record}' is not understood."
    if deck.case is not None:
        deck.lose_load("command_not_read", message, record.line)
    elif deck.block is design.parameter_line or (deck.analysed and deck.block in (_skip, _skip_data)):
        deck.note("omitted", "command_not_read", message, line=record.line)
    elif deck.model.combinations and not deck.analysed:
        deck.model.lose_load(next(reversed(deck.model.combinations)), "command_not_read", message, line=record.line)
    else:
        deck.lose_structure("command_not_read", "These lines are not understood: {}.", [f"'{record}'"], record.line)


COMMANDS: dict[str, Command] = {
    "UNIt": _unit,
    "SET": _set,
    "IGNore LISt": _ignore_list,
    "INPut|OUTput|PAGe|SEParator": _nothing,
    "JOInt COOrdinates": geometry.joint_coordinates,
    "MEMber INCidences": lambda deck, record: geometry.Members(),
    "ELEment INCidences": geometry.element_incidences,
    "STArt GROup": _until_end(lambda: geometry.group_line),
    "DELete MEMber": _whole(geometry.delete_members),
    "DELete JOInt": _whole(geometry.delete_joints),
    "STArt USEr": _until_end(properties.UserTables),
    "MEMber PROperty": properties.member_property,
    "ELEment PROperty": _opens(properties.element_property_line),
    "DEFine MATerial": _until_end(materials.Definitions),
    "CONStants": _opens(materials.constants_line),
    "MEMber OFFset": _opens(placing.offset_line),
    "MEMber RELease": _opens(members.release_line),
    "MEMber CRAcked CODe": _lost_structure("Cracked sections that hold only in one code's seismic cases"),
    "MEMber CRAcked": _opens(members.cracked_line),
    "MEMber TRUss|TENsion|COMpression|CABle": members.axial_only,
    "INActive MEMber|ELEment": _whole(members.inactive),
    "SUPport DISplacement": _lost_load("Its support displacements are left out."),
    "SUPports": _opens(supports.support_line),
    "SPRing TENsion|COMpression": _opens(supports.one_way_spring_line),
    "SLAve|DEPendent": _whole(supports.dependent),
    "FLOor DIAphragm": _opens(supports.diaphragm_line),
    "ELEment PLAne": _opens(properties.plane_stress_line),
    "ELEment RELease|OFFset": _lost_structure("Plate releases and offsets"),
    "IGNore STIffness": _lost_structure("The IGNORE STIFFNESS lists"),
    "MEMber CURved": _lost_structure("The curves of members"),
    "MEMber FIReproofing": _lost_structure("The weights of fireproofing"),
    "MULtilinear SPRings": _lost_structure("Multilinear springs"),
    "SURface INCidences": _lost_structure("Surface elements"),
    "DEFine PMEmber": _passes_to(_skip_data),
    "CUT OFF MODe": _modes,
    "CUT OFF": _nothing,
    "CALculate": _nothing,
    "DEFine REFerence": _end,
    f"DEFine {_SEISMIC_CODES}": dynamics.seismic_definition,
    "DEFine WINd|SNOw|MOVing|TIMe|DIRect|DAMping": _definition,
    "DEFine ENVelope": _until_end(lambda: cases.envelope_line),
    "LOAd COMbination": cases.combination,
    "LOAd LISt": cases.load_list,
    "LOAd GENeration": _load_generation,
    "LOAd": _then(cases.load_case, _no_data),
    "PERform ROTation": _lost_structure("The rotations of PERFORM ROTATION"),
    "PERform|PDElta|NONlinear": _then(cases.analysis, _skip_data),
    "CHAnge": _then(cases.change, _no_data),
    "PRInt|DRAw|PLOt|SECtion": _passes_to(_skip_data),
    "CHEck SOFt|IRRegularities|STOry": _nothing,
    "PARameter": _passes_to(design.parameter_line),
    "CHEck CODe": _then(design.check_code, design.parameter_line),
    "SELEct|GROup": _select,
    "STEel|MEMber TAKe": _nothing,
    "STEel MEMber TAKe": _nothing,
    "FIXed GROup": _nothing,
    "STArt CONcrete|FOOting|SHEarwall|TIMber|DECk": _until_end(lambda: _skip),
    "END": _end,
}

LOADS: dict[str, Command] = {
    "SELFweight|SEL": _whole(loads.self_weight),
    "JOInt LOAd|WEIght": _opens(loads.joint_load_line),
    "MEMber LOAd|WEIght": _opens(loads.member_load_line),
    "ELEment LOAd|WEIght": _opens(loads.element_load_line),
    "FLOor|ONEway LOAd|WEIght": _opens(floors.floor_load_line),
    "REPeat|REFerence LOAd": _opens(cases.include_line),
    f"{_SEISMIC_CODES} LOAd": dynamics.seismic_load,
    "SPEctrum": dynamics.spectrum,
    "MODal CALculation": dynamics.modal_calculation,
    "WINd LOAd": _wind,
    "SNOw|NOTional LOAd": _lost_load(
        "STAAD generates its snow or notional forces, which are not reproduced.", "generated_load"
    ),
    "TEMperature LOAd": _lost_load("Its temperature loads are left out."),
    "AREa|FIXed LOAd|END": _lost_load("Its area or fixed-end loads are left out."),
    "MEMber PREstress|POSTstress": _lost_load("Its prestress is left out."),
    "TIMe|GROund LOAd|MOTion": _lost_load("Its time history is left out."),
}
_NEEDS_A_CASE = {*LOADS.values(), COMMANDS["SUPport DISplacement"]}
_PATTERNS = [(pattern.split(), command) for pattern, command in (LOADS | COMMANDS).items()]


def run(deck: Deck, records: Iterable[Record]) -> bool:
    """Carry out the records in order, and say whether FINISH was reached."""
    for record in records:
        if deck.closed:
            _in_closed_block(deck, record)
        elif record.sees("FINish"):
            return True
        elif not _command(deck, record) and not _read_by_block(deck, record):
            _unknown(deck, record)
            if not record.words[0][0].isdecimal() and record.at == 0 and deck.block is not materials.constants_line:
                deck.block = _skip_data if deck.block in (_skip, _skip_data) else _after_unknown
    return False


def _read_by_block(deck: Deck, record: Record) -> bool:
    return deck.block is not None and deck.block(deck, record) is not False and not record.is_part_read()


def _after_unknown(deck: Deck, record: Record) -> bool:
    """The data of a command that has been reported. After `_skip_data` itself, `_unknown` would be more lenient."""
    return _skip_data(deck, record)


def _in_closed_block(deck: Deck, record: Record) -> None:
    assert deck.block is not None
    if record.words[0] == "END":
        deck.closed, deck.block = False, None
    elif record.sees("UNIt") and len(record.words) <= 3:
        record.word()
        _unit(deck, record)
    elif deck.block is geometry.group_line:
        if not _read_by_block(deck, record):
            _unknown(deck, record)
    elif deck.block(deck, record) is False:
        message = "These lines of a definition are not understood: {}."
        deck.note("suspect", "command_not_read", message, [f"'{record}'"], record.line)


def _command(deck: Deck, record: Record) -> bool:
    first = record.words[0]
    if first[0] in _DATA and not matches(record.peek(1), "LOAd"):
        return False
    for keywords, command in _PATTERNS:
        if record.take(*keywords):
            if command in _NEEDS_A_CASE and deck.case is None:
                raise record.error("this load is not in any load case", "Put a LOAD line before it.")
            try:
                deck.block = command(deck, record) or deck.block
            except InputError as error:
                raise error if error.line else record.error(error.cause, error.cure) from None
            return True
    return False
