"""Node deflections and reactions, which RISA gives along its global axes."""

from bridge.files.sheets.table import Table, fold
from bridge.results.collect import Y_UP, Y_UP_NEGATED, filled_down
from importers.risa_tables.layouts import NODE, Context

_DEFLECTIONS = {"ux": "X", "uy": "Y", "uz": "Z", "rx": "X Rotation", "ry": "Y Rotation", "rz": "Z Rotation"}
_REACTIONS = {"fx": "X", "fy": "Y", "fz": "Z", "mx": "MX", "my": "MY", "mz": "MZ"}
_NOT_CALCULATED = ("NC", "LOCKED")


def read_deflections(table: Table, context: Context) -> None:
    _read(table, context, "displacements", _DEFLECTIONS)


def read_reactions(table: Table, context: Context) -> None:
    _read(table, context, "reactions", _REACTIONS)


def _read(table: Table, context: Context, target: str, headers: dict[str, str]) -> None:
    """RISA's totals have no moments, so the base reactions are summed from the nodes instead."""
    keys = context.cases(table) | {"node": filled_down(table.texts(table.need(*NODE)))}
    nodes = [not fold(name).startswith(("totals", "cog")) or _is_node(name, context) for name in keys["node"]]
    keys = {key: [name for name, keep in zip(names, nodes, strict=True) if keep] for key, names in keys.items()}
    table = table.keeping(nodes)
    table.rows = [["" if str(cell).upper() in _NOT_CALCULATED else cell for cell in row] for row in table.rows]
    turned = Y_UP if context.y_up else {}
    columns = context.out.columns(table, {turned.get(name, name): (header,) for name, header in headers.items()})
    frame = context.out.read(table, target, keys, columns, {"rotation": "rad"} | context.hints.units)
    context.out.add(target, frame, negate=Y_UP_NEGATED if turned else ())


def _is_node(name: str, context: Context) -> bool:
    return context.model is not None and name in context.model.nodes
