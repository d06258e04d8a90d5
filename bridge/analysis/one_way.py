"""Tension- and compression-only members.

A slack member is a whole one with a gap in it. The gaps that leave no member with the wrong sign of force, and none
with both a gap and a force, are a linear complementarity problem. So one factored stiffness serves every combination.
"""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from bridge.analysis.states import States, Statics
from bridge.model import UnstableError
from bridge.model.errors import some
from bridge.model.geometry import Array, Mask

LEAST_CURVATURE = 1e-7  # a smaller eigenvalue of the scaled response is a mechanism
MET = 1e-9  # the force that may be left in a slack member, over the greatest force
MOST_PASSES = 300
_SIGNS = {"tension": 1.0, "compression": -1.0, None: 0.0}


class OneWay:
    """Gaps and forces are scaled by the root of each bar's stiffness, which makes `response` symmetric."""

    def __init__(self, statics: Statics, tick: Callable[[float], None]) -> None:
        self.statics, frames = statics, statics.structure.frames
        signs = np.array([_SIGNS[member.only] for member in frames.lines.members])[frames.pieces.member]
        self.bars = np.flatnonzero(signs * frames.bars.k[:, 0, 0])
        self.scale = signs[self.bars] * np.sqrt(frames.bars.k[self.bars, 0, 0])
        stretch = (statics.deformation[6 * self.bars] * self.scale[:, None]).tocsr()
        response = np.eye(len(self.bars))
        for number in range(len(self.bars)):
            tick(number / len(self.bars))
            response[number] -= stretch @ statics.system.explore(stretch[[number]].toarray()[0], "a slack member")
        self.response = (response + response.T) / 2
        # Slack members may leave a mechanism, which P-delta even drives; so each pass solves a convex stand-in.
        values, self._vectors = np.linalg.eigh(self.response)
        self._roots = np.sqrt(np.maximum(abs(values), LEAST_CURVATURE))

    def slackened(self, states: States, names: list[str]) -> States:
        system, fixed = self.statics.system, states.fixed.copy()
        forces = states.basic[self.bars, 0] / self.scale[:, None]
        gaps = np.column_stack([self._gaps(forces[:, column], name) for column, name in enumerate(names)])
        fixed[self.bars, 0] += gaps * self.scale[:, None]
        slack = replace(states, fixed=fixed, moves=states.moves.copy())
        changed = np.flatnonzero(gaps.any(axis=0))
        slack.moves[:, changed] = system.solve(slack.equivalent[:, changed], [names[column] for column in changed])
        return slack

    def _closed(self, forces: Array, slack: Mask) -> Array:
        """The gaps that leave no force in just these members; none, if the structure is not stable without them.

        Under P-delta the passes find which members are slack long before they settle on the gaps.
        """
        gaps, own = np.zeros(len(forces)), self.response[np.ix_(slack, slack)]
        with suppress(np.linalg.LinAlgError):
            np.linalg.cholesky(own - LEAST_CURVATURE * np.eye(len(own)))
            gaps[slack] = np.linalg.solve(own, -forces[slack])
        return gaps

    def _gaps(self, forces: Array, name: str) -> Array:
        from scipy.optimize import nnls

        gaps, allowed = np.zeros(len(forces)), MET * abs(forces).max(initial=0)
        root = self._roots[:, None] * self._vectors.T
        for _ in range(MOST_PASSES):
            for trial in (gaps, self._closed(forces, gaps > 0)):
                left = forces + self.response @ trial
                if (trial >= 0).all() and (np.where(trial > 0, abs(left), -left) <= allowed).all():
                    return trial
            if gaps.max() * MET * LEAST_CURVATURE > 1e3 * allowed:
                break
            step = (forces + self.response @ gaps) @ self._vectors / self._roots
            gaps = nnls(root, root @ gaps - step, maxiter=30 * len(gaps))[0]
        frames = self.statics.structure.frames
        widest = np.argsort(-gaps)[: (gaps > 0.01 * gaps.max()).sum()]
        members = [frames.lines.members[row].name for row in dict.fromkeys(frames.pieces.member[self.bars[widest]])]
        raise UnstableError(
            f"the structure is unstable in case {name}: nothing holds it once {some(members)} go slack",
            file=self.statics.structure.model.file,
            cure="Brace it both ways, or let these members take both tension and compression.",
        )
