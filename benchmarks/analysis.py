"""Time the whole `feabridge analyze -o DIR` process beside other ways to solve the same frames.

`python benchmarks/analysis.py [small] [large] [--repeat N] [--only WORD ...]` times the frames of docs/benchmarks.md.
It needs Linux, for the memory of a process and its children, and PyNiteFEA.
Every program must give the same sway.
"""

import argparse
import csv
import os
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from frames import CASES, FRAMES, GRAVITY_CASES, HEIGHT, SECTIONS, E, G

import bridge
from bridge import model as m

HERE = Path(__file__).parent
WINDOWS = {"FEABRIDGE_SOLVER": "superlu"}


class Timing(NamedTuple):
    seconds: float
    cpu: float
    megabytes: float
    output: str


def neutral_model(frame, combinations):
    """It has no mass, so like the other programs it solves no modes."""
    model = m.Model("Benchmark", materials={"steel": m.Material("steel", "steel", E, 0.3, g=G)})
    model.sections = {name: m.Section(name, "general", *values) for name, values in SECTIONS.items()}
    for level in range(frame.stories + 1):
        joints = {str(number): m.Node(str(number), *xyz) for number, *xyz in frame.joints(level)}
        model.nodes |= joints
        if not level:
            model.supports = {name: m.Support(name, m.DOFS) for name in joints}
            continue
        model.stories.append(m.Story(story := f"L{level}", level * HEIGHT))
        if frame.rigid_floors:
            model.diaphragms[story] = m.Diaphragm(story, story, list(joints))
    for number, i, j, axis in frame.members():
        role = "column" if axis == "z" else "beam"
        model.members[str(number)] = m.Member(str(number), str(i), str(j), role, "steel", role)
    for case in range(CASES):
        loads = [m.LineLoad(str(member), "z", -w, -w) for member, w in frame.line_loads(case)]
        loads += [m.NodeLoad(str(joint), fx, fy) for joint, fx, fy in frame.joint_loads(case)]
        model.load_cases[f"C{case}"] = m.LoadCase(f"C{case}", "other", loads)
    for number in range(combinations):
        lateral = GRAVITY_CASES + number % (CASES - GRAVITY_CASES)
        terms = [("C0", 1.2), ("C1", 0.5 + number / 100), (f"C{lateral}", (-1.0) ** number)]
        model.combinations[f"U{number}"] = m.Combination(f"U{number}", terms)
    return model


def resident(pid):
    """Megabytes held by a process and its children together."""
    with suppress(OSError):
        children = Path(f"/proc/{pid}/task/{pid}/children").read_text().split()
        pages = int(Path(f"/proc/{pid}/statm").read_text().split()[1])
        return pages * os.sysconf("SC_PAGE_SIZE") / 1e6 + sum(map(resident, children))
    return 0.0


def timed(command, variables):
    start, cpu, peak = time.perf_counter(), sum(os.times()[2:4]), 0.0
    with tempfile.TemporaryFile("w+") as output:
        process = subprocess.Popen([sys.executable, *command], stdout=output, stderr=output, env=os.environ | variables)
        while process.poll() is None:
            peak = max(peak, resident(process.pid))
            time.sleep(0.02)
        seconds = time.perf_counter() - start
        output.seek(0)
        if process.returncode:
            sys.exit(f"{command} failed:\n{output.read()}")
        return Timing(seconds, sum(os.times()[2:4]) - cpu, peak, output.read())


def our_sway(folder, frame):
    with (folder / "displacements.csv").open(encoding="utf-8-sig", newline="") as stream:
        return next(float(row[3]) for row in csv.reader(stream) if row[:3] == [f"C{CASES - 1}", "", str(frame.top)])


def programs(name, folder):
    """{label: (command, environment variables)}; feabridge comes first."""
    frame = FRAMES[name]
    for file, combinations in (("plain", 0), ("combined", 100)):
        bridge.write(neutral_model(frame, combinations), folder / f"{file}.bridge.json")
    ours = ["-m", "bridge", "analyze", str(folder / "plain.bridge.json"), "-o", str(folder / "out")]
    combined = [*ours[:3], str(folder / "combined.bridge.json"), *ours[4:], "--cases"]
    usual, bare, pynite = ([str(HERE / "others.py"), program, name] for program in ("usual", "bare", "pynite"))
    found = {
        "feabridge": (ours, {}),
        "feabridge, 100 combinations not asked for": ([*combined, ",".join(f"C{n}" for n in range(CASES))], {}),
        "feabridge, Windows's solver": (ours, WINDOWS),
        "bare script": (bare, {}),
        "bare script, Windows's solver": (bare, WINDOWS),
    }
    return found if frame.rigid_floors else found | {"usual script": (usual, {}), "PyNite": (pynite, {})}


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("frames", nargs="*", default=["small", "large"])
    parser.add_argument("--repeat", type=int, default=1, help="keep the fastest of this many runs")
    parser.add_argument("--only", nargs="+", default=[""], help="beside feabridge, the programs with these words")
    arguments = parser.parse_args()
    print("| Frame | Program | Seconds | CPU seconds | Peak MB | Time over feabridge's |\n|---|---|--:|--:|--:|--:|")
    for name in arguments.frames:
        frame, first = FRAMES[name], None
        title = f"{len(frame.members()):,} members, {'rigid floors' if frame.rigid_floors else 'no diaphragm'}"
        with tempfile.TemporaryDirectory() as folder:
            for label, (command, variables) in programs(name, Path(folder)).items():
                if first and not any(word in label for word in arguments.only):
                    continue
                best = min(timed(command, variables) for _ in range(arguments.repeat))
                sway = our_sway(Path(folder, "out"), frame) if "analyze" in command else float(best.output.split()[0])
                first = first or (best.seconds, sway)
                if abs(sway / first[1] - 1) > 1e-6:
                    sys.exit(f"{label} gives a sway of {sway} m, and feabridge {first[1]} m.")
                figures = f"{best.seconds:.1f} | {best.cpu:.1f} | {best.megabytes:,.0f} | {best.seconds / first[0]:.2f}"
                print(f"| {title} | {label} | {figures} |", flush=True)


if __name__ == "__main__":
    main()
