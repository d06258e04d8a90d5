"""The data behind the 3D view (templates/viewer.js)."""

from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise
from typing import Any

import numpy as np
import pandas as pd

from bridge.model import Model
from bridge.model.geometry import member_length
from bridge.model.units import System
from bridge.report.cells import figures, measure, releases
from bridge.report.colourings import Colouring
from bridge.report.document import Picture
from bridge.results import Results
from bridge.topology import split_at_joints

_MOST_MODES = 6
_MOST_MOVES = 150_000  # joints times cases: about 1.5 MB
_FULL = 1000  # a shape's largest movement, in the whole numbers that are stored


def scene_picture(
    model: Model,
    colourings: Sequence[Colouring],
    units: System,
    sides: Sequence[tuple[str, Results]] = (),
    checks: Mapping[str, list[tuple[str, str, int]]] | None = None,
) -> Picture | None:
    """`sides` give the shapes, each under a label. `checks` has each member's (title, status, working)."""
    if not (model.members or model.areas):
        return None
    number = {name: n for n, name in enumerate(model.nodes)}
    places = np.array([node.xyz for node in model.nodes.values()])
    middle = (places.min(axis=0) + places.max(axis=0)) / 2
    split, pieces = split_at_joints(model)

    def centred(points: Any) -> list[list[float]]:
        return list((np.asarray(points) - middle).round(3).tolist())

    members = [
        {
            "name": name,
            "joints": [number[j] for j in (*(split.members[p.name].i for p in pieces[name]), one.j) if j in number],
            "facts": [
                one.role,
                one.section,
                one.material,
                measure(member_length(model, one), "length", units),
                f"{one.i} to {one.j}",
                releases(one),
            ],
            "checks": (checks or {}).get(name, []),
        }
        for name, one in model.members.items()
    ]
    ground = places[:, 2].min()
    held = [*model.supports, *(end for line in model.line_supports for end in (line.start, line.end))]
    content = {
        "joints": centred(places),
        "supports": [number[name] for name in held],
        "heads": ["Role", "Section", "Material", "Length", "Joints", "Releases"],
        "members": members,
        "areas": [
            {"joints": [number[j] for j in one.nodes], "holes": list(map(centred, one.openings)), "role": one.role}
            for one in model.areas.values()
        ],
        "grids": [[one.name, *centred([(*one.start, ground), (*one.end, ground)])] for one in model.grids],
        "stories": [
            [top.name, below.elevation - middle[2], top.elevation - middle[2]]
            for below, top in pairwise(model.levels())
        ],
        "colourings": [_classes(model, one, number) for one in colourings if one.used()],
        "shapes": [shape for label, results in sides for shape in _shapes(model, label, results, len(sides), units)],
    }
    note = "Members are drawn from joint to joint, so a shape does not show bending between joints." * bool(sides)
    return Picture("scene", "3D view", content, note)


def _classes(model: Model, colouring: Colouring, number: Mapping[str, int]) -> dict[str, Any]:
    return {
        "title": colouring.title,
        "legend": colouring.used(),
        "colours": [colour for _, colour in colouring.legend],
        "members": [colouring.members.get(name, -1) for name in model.members],
        "areas": [colouring.areas.get(name, -1) for name in model.areas],
        "joints": [[number[name], n] for name, n in colouring.joints.items() if name in number],
        "remarks": [colouring.remarks.get(name, "") for name in model.members] if colouring.remarks else [],
    }


def _shapes(model: Model, label: str, results: Results, sharing: int, units: System) -> Iterator[dict[str, Any]]:
    """Cases whose values act together, the plain ones first, and the first modes."""
    if "displacements" in results:
        table = results["displacements"]
        rows = table.groupby(["case", "step"], observed=True).indices
        cases = [name for name in results.cases if (name, "") in rows]
        cases.sort(key=lambda name: name in model.combinations)
        for case in cases[: max(_MOST_MOVES // len(model.nodes) // sharing, 4)]:
            if shape := _shape(model, table.iloc[rows[case, ""]]):
                text = f"Largest movement {measure(shape['peak'], 'small_length', units)}"
                text += "; the case is incomplete" * bool(results.cases[case].incomplete)
                yield shape | {"group": f"Deflected{label}", "title": case, "text": text}
    if "mode_shapes" in results and "modes" in results:
        table = results["mode_shapes"]
        for mode, period in results["modes"][["mode", "period"]].head(_MOST_MODES).itertuples(index=False):
            if shape := _shape(model, table[table["mode"] == mode]):
                text = f"Period {figures(period)} s"
                yield shape | {"group": f"Modes{label}", "title": f"Mode {mode}", "text": text, "peak": None}


def _shape(model: Model, rows: pd.DataFrame) -> dict[str, Any] | None:
    """A joint that has no values is null, and what ends at it is not drawn."""
    by_joint = rows.astype({"node": object}).drop_duplicates("node").set_index("node")
    moves = by_joint.reindex(list(model.nodes))[["ux", "uy", "uz"]].to_numpy(float)
    known = np.isfinite(moves).all(axis=1)
    peak = float(np.linalg.norm(moves[known], axis=1).max(initial=0.0))
    if peak < 1e-12:
        return None
    whole = np.rint(np.where(known[:, None], moves, 0.0) / peak * _FULL).astype(int).tolist()
    return {"peak": peak, "moves": [move if has else None for move, has in zip(whole, known.tolist(), strict=True)]}
