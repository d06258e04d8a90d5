"""Members that rest on others without a joint in common: programs do not export the links between them."""

import numpy as np

from bridge.model import Tie
from bridge.topology.layout import TOUCH, Layout
from bridge.topology.nearby import best_of_each, between, points_near_lines
from importers.ifc.analysis.view import View

SLACK = 0.01  # the gap between two sections that still counts as touching


def link_bearings(view: View) -> None:
    """Tie the joints of unsupported members to the supported ones whose sections they touch."""
    model, layout = view.model, Layout(view.model)
    standing = np.isin(layout.parts, layout.parts[layout.supported])[layout.ends[:, 0]]
    if standing.all() or not standing.any():
        return
    halves = np.array([model.sections[member.section].depth / 2 for member in layout.members])
    own = np.zeros(len(layout.names))
    np.maximum.at(own, layout.ends[~standing], halves[~standing, None])
    joints, starts, stops = np.flatnonzero(own), layout.starts[standing], layout.stops[standing]
    hits = points_near_lines(layout.xyz[joints], starts, stops, halves[standing] + own.max() + SLACK)
    touching = (hits.gap > TOUCH) & (hits.gap <= halves[standing][hits.line] + own[joints[hits.point]] + SLACK)
    point, line, along, gap = (column[touching] for column in hits)
    if not len(point):
        return
    nearest = best_of_each(point, gap)
    names = [layout.names[joint] for joint in joints[point[nearest]]]
    for name, foot in zip(names, between(starts[line], stops[line], along)[nearest], strict=True):
        model.ties[f"Bearing of {name}"] = Tie(f"Bearing of {name}", view.joint_at(foot), [name])
    farthest = float(gap[nearest].max())
    message = (
        f"{len(names)} joints of members that had no path to a support were linked rigidly to the members that they "
        f"rest on, up to {farthest * 1000:.0f} mm away. The file does not say how stiff those links are."
    )
    model.note("repaired", "bearings_linked", message, names, distance=farthest)
