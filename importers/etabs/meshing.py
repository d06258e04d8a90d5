"""How finely ETABS meshes each area, which decides its stiffness and where its mass lies."""

import numpy as np

from bridge.conventions.csi.meshes import SPARE, has_other_joints, longest_edge
from bridge.loads.floors import hands_on
from bridge.model import Area, Model
from bridge.model.geometry import area_points
from importers.etabs.reading import Reading
from importers.etabs.records import Record

_USUAL_SIZE = 1.25  # m; ETABS's default
_OWN_MESH = "set analysis.mesh_size to mesh every area at one size instead"


def set_meshes(reading: Reading, assignments: dict[str, Record], overruled: bool) -> set[str]:
    """Follow the file's mesh options, unless the settings overrule them. Returns the areas that get no elements."""
    model = reading.model
    sizes = dict.fromkeys(("slab", "wall"), _USUAL_SIZE)
    for record in reading.deck.merged("AUTOMESHOPTIONS", 0):
        for role, key in (("slab", "FLOORMESHMAXSIZE"), ("wall", "WALLMESHMAXSIZE")):
            sizes[role] = max(reading.distance(record, key, 0.0), 0.0) or _USUAL_SIZE
    model.assumptions.mesh_size = sizes["slab"]
    joints = np.array([node.xyz for node in model.nodes.values()])
    void, is_old = set(), model.source.version.startswith(("7.", "8.", "9."))
    for name, record in assignments.items():
        area, option = model.areas[name], record.word("OBJMESHTYPE", "DEFAULT")
        size = _given_size(reading, area, record)
        if not area.section:
            continue
        if option == "DEFAULT" and is_old and not hands_on(model, area):
            option = "NOAUTOMESH"  # as later versions translate it
        if option != "DEFAULT" and "MESH" not in option:
            message = f"Areas with the mesh option '{record.text('OBJMESHTYPE')}' are given their full stiffness"
            reading.lose_structure("mesh_option", message, record, name)
        elif overruled:
            continue
        elif option == "MESHN1XN2" and area.role == "slab" and len(area.nodes) > 4:
            message = (
                "ETABS cannot mesh an area of more than four corners into N1 by N2 elements, and runs without its "
                f"stiffness, weight and loads; so does this model. Change the option in ETABS, or {_OWN_MESH}"
            )
            reading.lose_structure("area_without_elements", message, record, name)
            area.section = None
            void.add(name)
        elif size > 0:
            area.mesh_size = size
        elif _is_divided(model, area, option):
            area.mesh_size = None if sizes[area.role] == sizes["slab"] else sizes[area.role]
        else:
            _keep_whole(reading, area, record, joints, single=area.role == "wall" or option == "NOAUTOMESH")
    return void


def _given_size(reading: Reading, area: Area, record: Record) -> float:
    """The size that the assignment gives, directly or by counts of elements; 0 if it gives none."""
    size = reading.distance(record, "MAXMESHSIZE", 0.0)
    if (count := max(record.number(key, 0.0) for key in ("MESHFLOORN1", "MESHFLOORN2"))) >= 1:
        return SPARE * longest_edge(reading.model, area) / count
    if min(counts := [record.number(key, 0.0) for key in ("MESHHORIZ", "MESHVERT")]) >= 1:
        x, y, height = np.ptp(area_points(reading.model, area), axis=0)
        return SPARE * float(min(np.hypot(x, y) / counts[0], height / counts[1] or np.inf))
    return size


def _is_divided(model: Model, area: Area, option: str) -> bool:
    """By default ETABS divides a floor that bends, but neither a membrane floor nor a wall."""
    if area.role == "wall":
        return option not in ("DEFAULT", "NOAUTOMESH")
    return option == "DEFAULT" and not hands_on(model, area)


def _keep_whole(reading: Reading, area: Area, record: Record, joints: np.ndarray, single: bool) -> None:
    """A floor is cut only at beams, walls and joints. So is a wall that others join between its corners."""
    model = reading.model
    if single and len(area.nodes) <= 4 and not area.openings and not has_other_joints(model, area, joints):
        area.meshed = False
    else:
        area.mesh_size = SPARE * longest_edge(model, area)
    if area.role == "wall":
        message = f"Walls that the file does not mesh are left whole, which is stiffer; {_OWN_MESH}"
        reading.note("assumed", "walls_not_meshed", message, record, area.name)
