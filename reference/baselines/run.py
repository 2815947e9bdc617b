#!/usr/bin/env python3
"""Builds and runs the C++ baselines. Timings go to standard error and leave out reading the input.

usage: run.py evaluate    SCENARIO [TIMETABLE.csv] [table.key=value ...]   evaluations per second, one core
       run.py routes      SCENARIO [table.key=value ...]                   the exact front, exhaustively
       run.py count       SCENARIO [table.key=value ...]                   how many timetables that would score
       run.py first-train SCENARIO [GENERATIONS [SEED]]                    pagmo's NSGA-II front

Needs g++; first-train also needs Debian's libpagmo-dev, libboost-serialization-dev, libtbb-dev, libeigen3-dev.
"""

import hashlib
import subprocess
import sys
import tempfile
from collections.abc import Sequence
from pathlib import Path

HERE = Path(__file__).resolve().parent
sys.dont_write_bytecode = True
sys.path.insert(0, str(HERE.parent))
from routes import routing_plans  # noqa: E402
from scenario import Call, Scenario, read_timetable, rows, seconds  # noqa: E402


def build(source: Path, *flags: str) -> Path:
    program = (
        Path(tempfile.gettempdir()) / f"railgrid-{source.stem}-{hashlib.sha1(source.read_bytes()).hexdigest()[:8]}"
    )
    if not program.exists():
        subprocess.run(
            ["g++", "-std=c++17", "-O3", "-march=native", "-fopenmp-simd", source, "-o", program, *flags], check=True
        )
    return program


def calls(scenario: Scenario, stops: Sequence[Call]) -> list[object]:
    return [len(stops), *(x for c in stops for x in (scenario.stations.index(c.station), c.arrival, c.departure))]


def passengers_input(s: Scenario) -> list[object]:
    p, index = s.settings["passengers"], {name: i for i, name in enumerate(s.stations)}
    return [
        len(index),
        s.start,
        s.end,
        s.settings["trains"]["safety_headway_s"],
        max(1, round(p["change_reluctance_s"] + p["transfer_weight"] * p["transfer_penalty_s"])),
        s.settings["trains"]["capacity"],
        p["transfer_weight"],
        p["transfer_penalty_s"],
        p["unserved_penalty_s"],
        p["ride_weight"],
        *(max(1, w) for w in s.walk.values()),
        len(s.demand),
        *(x for f in s.demand for x in (index[f.origin], index[f.destination], f.start, f.end, f.passengers)),
    ]


def routes_input(s: Scenario) -> list[object]:
    r, keys, plans = s.settings["routes"], list(s.patterns), routing_plans(s)
    lines = [line for line, _ in keys]
    words = [
        r["min_headway_s"],
        r["max_headway_s"],
        r["step_s"],
        r["tail_s"],
        int(r["boundary"] == "empty"),
        s.settings["cost"]["per_train_minute"],
        len(keys),
    ]
    for (line, direction), stops in s.patterns.items():
        words += [line.replace(" ", "_"), lines.index(line), direction, *calls(s, stops)]
    words.append(len(plans))
    for plan in plans:
        members = [i for line in plan for i, key in enumerate(keys) if key[0] == line]
        words += [len(members), *members]
    return words


def first_train_input(s: Scenario) -> list[object]:
    f, index, lines = (
        s.settings["first_train"],
        {name: i for i, name in enumerate(s.stations)},
        [k[0] for k in s.patterns],
    )
    words = [
        len(index),
        f["step_s"],
        f["min_headway_s"],
        f["max_headway_s"],
        *s.walk.values(),
        len(s.demand),
        *(x for d in s.demand for x in (index[d.origin], index[d.destination], d.passengers)),
        len(s.patterns),
    ]
    for r in rows(s.folder / "first_trains.csv"):
        words += [
            lines.index(r["line"]),
            seconds(r["departure"]),
            r["headway_s"],
            seconds(r["earliest"]),
            seconds(r["latest"]),
            *calls(s, s.patterns[r["line"], int(r["direction"])]),
        ]
    return words


if __name__ == "__main__":
    mode, folder, *rest = sys.argv[1:]
    scenario = Scenario(folder, [word for word in rest if "=" in word])
    plain = [word for word in rest if "=" not in word]
    if mode == "first-train":
        command: list[str | Path] = [
            build(HERE / "first_train.cpp", "-lpagmo", "-lboost_serialization"),
            *plain,
            *["500", "1"][len(plain) :],
        ]
        words = first_train_input(scenario)
    else:
        command, words = [build(HERE / "passengers.cpp"), mode], passengers_input(scenario)
        if mode == "evaluate":
            trips = sorted(
                read_timetable(Path(plain[0]) if plain else scenario.folder / "timetable.csv", scenario.day),
                key=lambda trip: trip.name,
            )
            words += [len(trips), *(x for trip in trips for x in calls(scenario, trip.calls))]
        else:
            words += routes_input(scenario)
    sys.exit(subprocess.run(command, input=" ".join(map(str, words)), text=True).returncode)
