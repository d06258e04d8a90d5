"""Loads on joints, frames and areas."""

from collections.abc import Iterator

import numpy as np
from msgspec.structs import replace

from bridge.conventions.csi.notes import note
from bridge.loads.flatten import path_loads
from bridge.loads.floors import hands_on
from bridge.loads.floors.carry import Carrier
from bridge.loads.weights import area_weight, pressure_vector
from bridge.model import Area, AreaLoad, Direction, LineLoad, Load, Member, NodeLoad, PointLoad, SelfWeight
from bridge.model.geometry import Array, area_axes, member_axes, member_length
from bridge.model.loading import XYZ
from importers.sap.areas import Areas
from importers.sap.axes import GLOBAL
from importers.sap.frames import Frames
from importers.sap.joints import Joints
from importers.sap.patterns import PATTERN, Pattern
from importers.sap.records import Named, Reading, Record

_LOCAL: dict[str, Direction] = {"1": "1", "2": "2", "3": "3"}
_DIRECTIONS = {
    axis + ending: (axis, bool(ending))
    for axis in ("x", "y", "z", "gravity", *_LOCAL)
    for ending in (("",) if axis in _LOCAL else ("", "proj", "projected"))
}
_MOMENT = {"force": False, "moment": True}


class Loads:
    def __init__(
        self, reading: Reading, patterns: Named[Pattern], joints: Joints, frames: Frames, areas: Areas
    ) -> None:
        self._reading, self._model, self._patterns = reading, reading.model, patterns
        self._joints, self._frames, self._areas = joints, frames, areas
        self._carrier = Carrier(self._model)

    def read(self) -> None:
        take = self._reading.take
        for record in take("JOINT LOADS - FORCE"):
            given = [[record.value(f"{key}{n}", 1, power, 0.0) for n in "123"] for power, key in enumerate("FM")]
            values = (np.array(given) @ self._joints.axes(record)).ravel().tolist()
            self._add(record, NodeLoad(self._joints.at(record, "Joint").name, *values))
        for kind, make in (("POINT", self._point), ("DISTRIBUTED", self._line), ("GRAVITY", self._member_weight)):
            for record in take(f"FRAME LOADS - {kind}"):
                if member := self._frames.at(record, "Frame"):
                    self._add(record, *make(member, record))
                else:
                    self._lose(record, "null_frame_loads", "Loads on frames with no section are left out", "Frame")
        self._read_area_loads()

    def _add(self, record: Record, *loads: Load) -> None:
        self._patterns.at(record, PATTERN).case.loads += loads

    def _lose(self, record: Record, code: str, message: str, key: str) -> None:
        self._patterns.at(record, PATTERN).lose(code, message, record, record.text(key))
        record.skip_rest()

    def _parts(self, record: Record, target: Member | Area) -> Iterator[tuple[Direction, float, bool]]:
        """Each direction that a load has a part along, with that part of it, and whether it is projected."""
        axis, projected = record.choice("Dir", _DIRECTIONS)
        if axis in _LOCAL or axis == "gravity":
            record.skip("CoordSys")
            yield (_LOCAL[axis], 1.0, False) if axis in _LOCAL else ("z", -1.0, projected)
            return
        axes = self._joints.systems.of(record)[1]
        vector = axes["xyz".index(axis)]
        if projected and axes is not GLOBAL:
            vector, projected = vector * self._projection(target, vector), False
        yield from ((own, part, projected) for own, part in zip(XYZ, vector.tolist(), strict=True) if abs(part) > 1e-12)

    def _projection(self, target: Member | Area, vector: Array) -> float:
        if isinstance(target, Area):
            return abs(float(area_axes(self._model, target)[2] @ vector))
        return float(np.linalg.norm(np.cross(member_axes(self._model, target)[0], vector)))

    def _distances(self, member: Member, record: Record, *ends: str) -> list[float]:
        record.skip(*(f"{kind}Dist{end}" for kind in ("Rel", "Abs") for end in ends))
        if record.choice("DistType", {"reldist": True, "absdist": False}, "RelDist"):
            return [
                record.amount(f"RelDist{end}", default=float(end == "B")) * member_length(self._model, member)
                for end in ends
            ]
        return [record.amount(f"AbsDist{end}", 0, 1) for end in ends]

    def _within(self, member: Member, record: Record, distance: float) -> bool:
        if not (inside := distance <= 1.001 * member_length(self._model, member)):
            message = "Loads past the ends of their frames are left out"
            self._patterns.at(record, PATTERN).lose("load_past_end", message, record, member.name)
        return inside

    def _point(self, member: Member, record: Record) -> list[Load]:
        moment = record.choice("Type", _MOMENT, "Force")
        value, (at,) = record.value("Moment" if moment else "Force", 1, moment), self._distances(member, record, "")
        parts, place = list(self._parts(record, member)), min(at, member_length(self._model, member))
        inside = self._within(member, record, at)
        return [PointLoad(member.name, axis, part * value, place, moment) for axis, part, _ in parts if inside]

    def _line(self, member: Member, record: Record) -> list[Load]:
        moment, length = record.choice("Type", _MOMENT, "Force"), member_length(self._model, member)
        w1, w2 = (record.value(f"{'M' if moment else 'F'}OverL{end}", 1, moment - 1) for end in "AB")
        start, end = self._distances(member, record, "A", "B")
        parts = list(self._parts(record, member))
        if moment and record.choice("Dir", _DIRECTIONS)[1]:
            self._lose(record, "projected_moment", "Projected moments are left out", "Frame")
            return []
        if start > end:
            start, end, w1, w2 = end, start, w2, w1
        if not self._within(member, record, end) and start < length:
            w2 = w1 + (w2 - w1) * (length - start) / (end - start)
        if start >= min(end, length):
            return []
        last = end if end < length else None
        return [LineLoad(member.name, axis, k * w1, k * w2, start, last, flat, moment) for axis, k, flat in parts]

    def _member_weight(self, member: Member, record: Record) -> list[Load]:
        return [SelfWeight(self._multipliers(record), [member.name], [])]

    def _multipliers(self, record: Record) -> tuple[float, float, float]:
        given = np.array([record.number(f"Multiplier{axis}", 0.0) for axis in "XYZ"])
        x, y, z = (given @ self._joints.systems.of(record)[1]).tolist()
        return x, y, z

    def _pressures(self, area: Area, record: Record) -> list[AreaLoad]:
        pressure = record.value("UnifLoad", 1, -2)
        return [AreaLoad(area.name, axis, part * pressure, flat) for axis, part, flat in self._parts(record, area)]

    def _read_area_loads(self) -> None:
        rows, settled = self._areas.rows, set()
        for area, record in rows("AREA LOADS - UNIFORM TO FRAME"):
            one_way = record.choice("DistType", {"oneway": True, "twoway": False}, "Two way")
            if hands_on(self._model, area) and (area.name not in settled or area.one_way == one_way):
                area.one_way = one_way
                settled.add(area.name)
                self._add(record, *self._pressures(area, record))
            else:
                self._add(record, *self._on_frames(replace(area, one_way=one_way), record))
        for area, record in rows("AREA LOADS - UNIFORM"):
            self._add_to_area(area, record, *self._pressures(area, record))
        for area, record in rows("AREA LOADS - GRAVITY"):
            self._add_to_area(area, record, SelfWeight(self._multipliers(record), [], [area.name]))
        for area, record in rows("AREA LOADS - SURFACE PRESSURE"):
            inward = {"top": -1.0, "bottom": 1.0}.get(record.word("Face"))
            if inward and record.word("JtPattern", "None") == "none":
                self._add_to_area(area, record, AreaLoad(area.name, "3", inward * record.value("Pressure", 1, -2)))
            else:
                self._lose(record, "surface_pressure", "Pressures on edges or by joint pattern are left out", "Area")
        heavy = [area.name for area in self._areas if hands_on(self._model, area) and area_weight(self._model, area)]
        message = "Membranes hand their weight and mass to their beams, and in SAP2000 to their joints"
        note(self._model, "approximated", "membrane_weight", message, heavy)

    def _add_to_area(self, area: Area, record: Record, *loads: Load) -> None:
        self._add(record, *loads)
        if hands_on(self._model, area):
            message = "Membranes and null areas hand these loads to their beams, and in SAP2000 to their joints"
            self._reading.note("approximated", "membrane_loads", message, record, area.name)

    def _on_frames(self, area: Area, record: Record) -> list[Load]:
        """For a load that goes past the area's own way of carrying it."""
        total = sum((pressure_vector(self._model, load) for load in self._pressures(area, record)), np.zeros(3))
        return path_loads(self._model, self._carrier.paths(area), total)
