#!/usr/bin/env python3
"""Writes a synthetic metro of about 300 stations and four million journeys a day: a mesh, a ring and a branch.

usage: make_large_metro.py OUT [SEED [RADIUS]]      RADIUS 13 is the default; 26 gives about 1,000 stations
"""

import csv
import math
import random
import sys
from collections.abc import Iterable, Iterator
from itertools import pairwise
from pathlib import Path

sys.dont_write_bytecode = True
sys.path.insert(0, str(Path(__file__).resolve().parents[1]))
from scenario import Scenario, clock, write_timetable  # noqa: E402

Point = tuple[int, int]
HOURS = range(6, 23)
SETTINGS = """format = 1
name = "A large metro (synthetic)"

[period]
start = "04:00"
end = "26:00"

[trains]
capacity = 1500
safety_headway_s = 90
turnaround_s = 240

[passengers]
unserved_penalty_s = 3600

[cost]
per_train_minute = 8.5
per_trainset = 3700

[day]
first_departure = "05:30"
last_departure = "23:30"
min_headway_s = 120
max_headway_s = 720
"""


def name(point: Point) -> str:
    return f"{'WE'[point[0] >= 0]}{abs(point[0])}{'SN'[point[1] >= 0]}{abs(point[1])}"


def draw_lines(rng: random.Random, radius: int) -> dict[str, list[Point]]:
    lines, reach = {}, radius * 2 // 3
    for axis in "HV":
        for number, at in enumerate(sorted(rng.sample(range(-reach, reach + 1), radius // 2 + 1))):
            span = range(-rng.randint(reach + 1, radius), rng.randint(reach + 1, radius) + 1)
            lines[f"{axis}{number + 1}"] = [(i, at) if axis == "H" else (at, i) for i in span]
    ring = [(x, reach - abs(x)) for x in range(-reach, reach)] + [(x, abs(x) - reach) for x in range(reach, -reach, -1)]
    lines["Ring"] = [*ring, ring[0]]
    trunk = lines["H1"][:-4]
    lines["H1-branch"] = trunk + [(trunk[-1][0] + i, trunk[-1][1] - i) for i in range(1, 7)]
    return lines


def journeys(rng: random.Random, points: list[Point], radius: int) -> Iterator[tuple[str, str, str, str, int]]:
    homes = [rng.lognormvariate(0, 0.5) for _ in points]
    jobs = [rng.lognormvariate(0, 0.5) * math.exp(-2.5 * math.hypot(*p) / radius) for p in points]
    pull = [
        [h * j * math.exp(-math.dist(a, b) / 8) * (a != b) for b, j in zip(points, jobs)] for a, h in zip(points, homes)
    ]
    to_work = [math.exp(-((hour - 8) ** 2) / 2) + 0.15 for hour in HOURS]
    to_home = [math.exp(-((hour - 17.5) ** 2) / 3) + 0.15 for hour in HOURS]
    scale = 13_000 * len(points) / sum(map(sum, pull)) / (sum(to_work) + sum(to_home))
    names = [name(point) for point in points]
    for hour, out, back in zip(HOURS, to_work, to_home):
        start, end = clock(3600 * hour), clock(3600 * hour + 3600)
        for o, origin in enumerate(names):
            for d, destination in enumerate(names):
                if count := int(scale * (out * pull[o][d] + back * pull[d][o]) + rng.random()):
                    yield origin, destination, start, end, count


def todays_departures(peak: int, shift: int) -> Iterator[int]:
    time = 5 * 3600 + 1200
    while time < 23 * 3600 + 2400:
        yield time + shift
        hour = time / 3600
        time += peak if 7 <= hour < 10 or 16 <= hour < 19.5 else peak * 3 // 2 if 6.5 <= hour < 21 else 600


def write(path: Path, header: str, table: Iterable[Iterable[object]]) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(header.split(","))
        out.writerows(table)


def main(folder: Path, seed: int = 1, radius: int = 13) -> None:
    rng = random.Random(seed)
    lines = draw_lines(rng, radius)
    points = sorted({point for line in lines.values() for point in line})
    run = {frozenset(pair): rng.randrange(80, 150, 5) for line in lines.values() for pair in pairwise(line)}
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "scenario.toml").write_text(SETTINGS)
    write(
        folder / "stations.csv",
        "station,walk_s,lat,lon",
        ((name(p), rng.randrange(60, 210, 30), round(p[1] * 0.011, 3), round(p[0] * 0.011, 3)) for p in points),
    )
    write(
        folder / "lines.csv",
        "line,direction,station,run_s,dwell_s",
        (
            (line, direction, name(p), run[frozenset(way[i - 1 : i + 1])] if i else 0, 30 * (0 < i < len(way) - 1))
            for line, path in lines.items()
            for direction, way in enumerate((path, path[::-1]))
            for i, p in enumerate(way)
        ),
    )
    write(folder / "demand.csv", "origin,destination,start,end,passengers", ())
    scenario, trips = Scenario(folder), []
    for line in lines:
        peak = 360 if line in ("H1", "H1-branch") else rng.choice([180, 240, 240, 300])
        for direction in (0, 1):
            shift = 0 if peak == 360 else rng.randrange(0, 180, 30)
            if line == "H1-branch":  # half a headway behind H1 on their common track
                common = name(lines[line][0])
                main_at, own_at = (
                    next(c.arrival for c in scenario.patterns[key, direction] if c.station == common)
                    for key in ("H1", line)
                )
                shift = main_at - own_at + 180
            trips += [scenario.trip(line, direction, time) for time in todays_departures(peak, shift)]
    write_timetable(folder / "timetable.csv", trips)
    write(folder / "demand.csv", "origin,destination,start,end,passengers", journeys(rng, points, radius))


if __name__ == "__main__":
    main(Path(sys.argv[1]), *map(int, sys.argv[2:]))
