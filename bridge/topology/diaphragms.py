"""The diaphragms of a connected drawing."""

from collections import defaultdict

import numpy as np

from bridge.model import Diaphragm
from bridge.model.errors import some
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import by_label, linked


def form_diaphragms(layout: Layout, kind: str) -> None:
    """One diaphragm for each plate of touching slabs at a story's level that holds a column, brace or wall."""
    model = layout.model
    supported = set(layout.supported)
    slabs = defaultdict(list)
    elevations = np.array([story.elevation for story in model.stories])
    for row, corners in enumerate(layout.corners if model.stories else ()):
        gaps = np.abs(layout.xyz[corners, 2, None] - elevations).max(axis=0)
        if gaps.min() < TOUCH:
            slabs[model.stories[gaps.argmin()].name].append(row)
    if bare := [story.name for story in model.stories if story.name not in slabs]:
        message = f"Stories with no slab have no diaphragm, and no floor weight: {some(bare)}."
        model.note("assumed", "no_slabs", message, bare)
    if kind == "none":
        return
    for story in model.stories:
        rows = slabs.get(story.name, [])
        parts = linked(len(layout.names), (layout.area_joints[row].tolist() for row in rows))
        plates = by_label(parts[[layout.area_joints[row][0] for row in rows]])
        plates = [
            plate
            for plate in plates
            if any(layout.upright[layout.area_joints[rows[own]]].any() for own in plate)
            or any(rows[own] in layout.pierced for own in plate)
        ]
        for number, plate in enumerate(plates, 1):
            joints = np.unique(np.concatenate([layout.area_joints[rows[own]] for own in plate]))
            name = story.name if len(plates) == 1 else f"{story.name}-{number}"
            model.diaphragms[name] = Diaphragm(
                name,
                story.name,
                [layout.names[joint] for joint in joints],
                [layout.areas[rows[own]].name for own in plate],
                rigid=kind == "rigid" and supported.isdisjoint(joints.tolist()),
            )
    if model.diaphragms:
        message = f"The slabs of each story were taken as {kind} diaphragms; import.diaphragms changes that."
        model.note("assumed", "diaphragms_assumed", message, model.diaphragms)
