"""The ends of members: insertion points, joint offsets, and the lengths to the faces of joints."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np
from numpy.typing import ArrayLike

from bridge import sections
from bridge.model import Member, Model, Section
from bridge.model.geometry import line_axes, member_ends, member_length
from bridge.model.objects import CENTROID, Role

_SHORTEST_CLEAR_SHARE = 0.01


def insert(model: Model, member: Member, given: ArrayLike, local: bool, mirrored: list[bool]) -> None:
    """Offset a member for its insertion point and the `given` joint offsets of both ends."""
    axes = line_axes(*member_ends(model, member), member.angle)
    offsets = np.reshape(given, (2, 3)) @ (axes if local else np.eye(3))
    for offset, name in zip(offsets, (member.section, member.section_end or member.section), strict=True):
        along_2, along_3 = _cardinal_point(model.sections[name], member.cardinal, mirrored)
        offset -= along_2 * axes[1] + along_3 * axes[2]
    member.offset_i, member.offset_j = (tuple(offset) for offset in (offsets.round(12) + 0.0).tolist())


def _cardinal_point(section: Section, cardinal: int, mirrored: list[bool]) -> tuple[float, float]:
    """From the centroid along axes 2 and 3. Points 1 to 9 run from bottom left, and left is the -3 side."""
    if cardinal >= CENTROID:
        return 0.0, 0.0
    corners = np.array([(-section.width, -section.depth), (section.width, section.depth)]) / 2
    if section.shape not in ("general", "unknown"):
        corners = np.concatenate([outer for outer, _ in sections.outline(section)])
        corners = corners * [-1 if flipped else 1 for flipped in mirrored]
    (left, bottom), (right, top) = corners.min(axis=0), corners.max(axis=0)
    row, column = divmod(cardinal - 1, 3)
    return bottom + (top - bottom) * row / 2, left + (right - left) * column / 2


def fit_faces(model: Model, member: Member, faces: Sequence[float]) -> None:
    """Set the lengths to the faces, shortened if they would leave no clear length."""
    room = (1 - _SHORTEST_CLEAR_SHARE) * member_length(model, member)
    member.face_i, member.face_j = (face * room / max(room, sum(faces)) if face else 0.0 for face in faces)


def automatic_faces(model: Model, centred: bool = False) -> dict[str, list[float]]:
    """A beam's end stops at the face of the largest column there, and a column's top under the deepest beam.

    Where beams are `centred` on their joints, both ends of a column lose half of that depth.
    """
    framed = [member for member in model.members.values() if member.role != "brace"]
    if not framed:
        return {}
    points = np.array([(model.nodes[member.i].xyz, model.nodes[member.j].xyz) for member in framed])
    all_axes = line_axes(points[:, 0], points[:, 1], np.array([member.angle for member in framed]))
    meeting = defaultdict(list)
    for member, axes in zip(framed, all_axes, strict=True):
        for joint, name in ((member.i, member.section), (member.j, member.section_end or member.section)):
            meeting[joint, member.role].append((model.sections[name], axes))

    def reach(joint: str, role: Role, direction: np.ndarray) -> float:
        return max((_extent(*other, direction) for other in meeting.get((joint, role), ())), default=0.0)

    faces = {}
    for member, (along, _, _) in zip(framed, all_axes, strict=True):
        if member.role == "beam":
            faces[member.name] = [reach(joint, "column", along) / 2 for joint in (member.i, member.j)]
        elif centred:
            faces[member.name] = [reach(joint, "beam", along) / 2 for joint in (member.i, member.j)]
        elif along[2] >= 0:
            faces[member.name] = [0.0, reach(member.j, "beam", along)]
        else:
            faces[member.name] = [reach(member.i, "beam", along), 0.0]
    return faces


def _extent(section: Section, axes: np.ndarray, direction: np.ndarray) -> float:
    """The length of the line through a section's bounding box along a direction."""
    width = 2 * section.width + section.gap if section.shape.startswith("double") else section.width or section.depth
    cosines = np.abs(axes[1:] @ direction).tolist()
    if section.shape in ("circle", "pipe") or max(cosines) < 0.5:
        return section.depth
    return min(size / cosine for size, cosine in zip((section.depth, width), cosines, strict=True) if cosine > 1e-6)
