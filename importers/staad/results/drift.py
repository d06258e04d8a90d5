"""STAAD's story drift table: the average movement of each level at which it finds joints."""

import numpy as np
import pandas as pd

from importers.staad.results.run import Run

_SAME_LEVEL = 0.02


def add_story_drifts(run: Run, frame: pd.DataFrame, half_digit: float) -> None:
    """`frame` has `height`, then `move_1`, `move_2`, `drift_1` and `drift_2` along X and the other level axis."""
    assert run.model
    levels = run.model.levels()
    moves, drifts = [], []
    for case, rows in frame.drop_duplicates(["case", "height"], keep="last").groupby("case", sort=False):
        rows = rows.sort_values("height")
        heights = rows["height"].to_numpy()
        nearest = [int(abs(heights - level.elevation).argmin()) for level in levels]
        found = [
            row if abs(heights[row] - level.elevation) < _SAME_LEVEL else -1
            for row, level in zip(nearest, levels, strict=True)
        ]
        for below, story, low, top in zip(levels, levels[1:], found, found[1:], strict=False):
            if top < 0 or low < 0 or (top > low + 1 and run.is_unsigned(str(case))):
                message = "The story drift table does not give the drift of {}."
                run.out.note("omitted", "story_not_printed", message, [story.name])
                continue
            for axis, direction, sign in (("1", "X", 1), ("2", "Y", -1 if run.axes.up == "Y" else 1)):
                move = rows[f"move_{axis}"].to_numpy()
                drift = rows[f"drift_{axis}"].iloc[top] if top == low + 1 else move[top] - move[low]
                ratio = np.abs(drift) / (story.elevation - below.elevation)
                keys = {"line": rows["line"].iloc[top], "case": case, "story": story.name, "direction": direction}
                drifts.append(keys | {"ratio": ratio})
                moves.append(keys | {"centre": sign * move[top] + 0.0})
    if drifts:
        rounding = run.out.results.rounding
        rounding["story_drifts"] = {"ratio": 2 * half_digit / min(run.model.story_heights().values())}
        rounding["story_displacements"] = {"centre": half_digit}
        run.add("story_drifts", pd.DataFrame(drifts))
        run.add("story_displacements", pd.DataFrame(moves))
        message = (
            "STAAD's story drifts are floor averages, so a floor that twists drifts more at its edge. "
            "Add PRINT JOINT DISPLACEMENTS to have the worst point checked."
        )
        run.out.note("approximated", "drift_at_centre", message)
