#!/usr/bin/env python3
"""Recomputes the traction energy of RailGrid's recommended energy plan, and checks its operating rules.

usage: energy.py SCENARIO RESULT
Numbers in brackets are equations of Wang et al. (2015). Loads are the plan's; settings are those in result.json.
Exits 0 if the energy agrees within 1% and no rule is broken. The last line printed is the figure.
"""

import csv
import json
import math
import sys
from collections import defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from types import SimpleNamespace
from typing import NamedTuple


class Call(NamedTuple):
    station: str
    arrival: int
    departure: int


Row = dict[str, str]
Trips = dict[str, list[Call]]
Track = dict[tuple[str, str], SimpleNamespace]
GRAVITY, JOULES_PER_KWH, ROUNDING_S = 9.81, 3.6e6, 0.05


def rows(path: Path) -> list[Row]:
    return list(csv.DictReader(path.read_text("utf-8-sig").splitlines())) if path.exists() else []


def seconds(clock: str) -> int:
    return sum(int(part) * unit for part, unit in zip(clock.split(":"), (3600, 60, 1)))


def trips(path: Path, day: str | None) -> Trips:
    found = defaultdict(list)
    for row in rows(path):
        if row.get("stops") != "0" and (not row.get("days") or day in row["days"].split()):
            found[row["trip"]].append(Call(row["station"], seconds(row["arrival"]), seconds(row["departure"])))
    return found


def sections(scenario: Path, s: SimpleNamespace) -> Track:
    """Length, scheduled time, slope, top speed and recovery rate between each two neighbouring stations."""
    listed = {(row["from"], row["to"]): row for row in rows(scenario / "track.csv")}
    found = {}
    for a, b in pairwise(rows(scenario / "lines.csv")):
        key = a["station"], b["station"]
        if (a["line"], a["direction"]) == (b["line"], b["direction"]) and key not in found:
            track, sign = (listed[key], 1) if key in listed else (listed.get(key[::-1], {}), -1)
            found[key] = SimpleNamespace(
                metres=1000 * (float(b["km"]) - float(a["km"])),
                scheduled=int(b["run_s"]),
                slope=sign * float(track.get("gradient_permille") or 0) / 1000,
                limit=min(s.max_speed_kmh, float(track.get("max_speed_kmh") or math.inf)) / 3.6,
                regeneration=float(track.get("regeneration") or s.regeneration),
            )
    return found


def quickest(section: SimpleNamespace, s: SimpleNamespace) -> float:
    ramps = (1 / s.acceleration + 1 / s.braking) / 2
    speed = min(section.limit, math.sqrt(section.metres / ramps))
    return float(section.metres / speed + ramps * speed)


def energy_kwh(section: SimpleNamespace, run_s: int, load: float, s: SimpleNamespace) -> float:
    """(39) to (41): accelerate, hold and brake, at the speed that covers the section in run_s."""
    ramps = (1 / s.acceleration + 1 / s.braking) / 2
    v = (run_s - math.sqrt(max(0, run_s**2 - 4 * ramps * section.metres))) / (2 * ramps)
    k1, k2, k3 = s.resistance_k1 + GRAVITY * section.slope, s.resistance_k2, s.resistance_k3
    drag = k1 * v**2 / 2 + k2 * v**3 / 3 + k3 * v**4 / 4
    accelerate = v**2 / 2 + drag / s.acceleration
    hold = (k1 + k2 * v + k3 * v**2) * v * (run_s - 2 * ramps * v)
    brake = -(v**2) / 2 + drag / s.braking
    per_kg = accelerate + max(hold, section.regeneration * hold) + section.regeneration * brake
    return float((1000 * s.train_tonnes + s.passenger_kg * load) * per_kg / JOULES_PER_KWH)


def crowd_dwell(load: Row, s: SimpleNamespace) -> float:
    """(49), read with max in place of its misprinted min."""
    on, off, left = (float(load[column]) for column in ("boarded", "alighted", "left_behind"))
    crowding = s.dwell_crowding_s * ((on + left) / s.doors) ** 3
    return float(s.dwell_base_s + s.dwell_alighting_s * off + (s.dwell_boarding_s + crowding) * on)


def run_and_dwell_faults(
    plan: Trips,
    today: Trips,
    track: Track,
    loads: dict[tuple[str, str], Row],
    stations: dict[str, Row],
    s: SimpleNamespace,
) -> Iterator[str]:
    for trip, calls in plan.items():
        before = {
            a.station: (a.departure - a.arrival, b.arrival - a.departure) for a, b in pairwise(today.get(trip, []))
        }
        for a, b in pairwise(calls):
            section, run, dwell = track[a.station, b.station], b.arrival - a.departure, a.departure - a.arrival
            old_dwell, scheduled = before.get(a.station, (None, section.scheduled))
            least = max(quickest(section, s), (1 - s.run_cut) * scheduled)
            most = max(s.run_stretch * least, scheduled)
            if not least - ROUNDING_S <= run <= most + ROUNDING_S:  # (51)
                yield f"{trip} runs from {a.station} in {run} s, not {least:.1f} to {most:.1f}"
            if a is calls[0] and (today[trip][0].station == a.station if trip in today else dwell == 0):
                continue  # a trip's first station has no dwell
            low, high = s.min_dwell_s, s.max_dwell_s
            if old_dwell is not None:
                low, high = min(low, old_dwell), max(high, old_dwell)
            low, high = (
                float(stations[a.station].get(key) or value)
                for key, value in (("min_dwell_s", low), ("max_dwell_s", high))
            )
            low = max(low, min(high, crowd_dwell(loads[trip, a.station], s)))
            if not low - ROUNDING_S <= dwell <= high:  # (48)
                yield f"{trip} dwells {dwell} s at {a.station}, not {low:.1f} to {high:.0f}"


def headway_faults(plan: Trips, s: SimpleNamespace) -> Iterator[str]:
    users = defaultdict(list)
    for trip, calls in plan.items():
        for a, b in pairwise(calls):
            users[a.station, b.station].append((a.departure, a.arrival, b.arrival, trip))
    for (station, _), runs in users.items():
        for (left, _, ended, first), (leaves, came, ends, second) in pairwise(sorted(runs)):
            if came - left < s.min_headway_s:  # (46)
                yield f"{second} reaches {station} {came - left} s after {first} left"
            if leaves - left > getattr(s, "max_headway_s", math.inf):  # (50)
                yield f"{second} leaves {station} {leaves - left} s after {first}"
            if min(leaves - left, ends - ended) < s.safety_headway_s:
                yield f"{first} and {second} are too close, or swap places, after {station}"


def turnaround_faults(plan: Trips, circulation: list[Row], s: SimpleNamespace) -> Iterator[str]:
    for a, b in pairwise(circulation):
        end, start = plan[a["trip"]][-1], plan[b["trip"]][0]
        if a["trainset"] == b["trainset"] and (
            end.station != start.station or start.departure - end.arrival < s.turnaround_s
        ):
            yield f"trainset {a['trainset']} cannot turn from {a['trip']} to {b['trip']}"  # (47)


def main(scenario: Path, folder: Path) -> int:
    result = json.loads((folder / "result.json").read_text("utf-8"))
    s = SimpleNamespace(**result["settings"]["trains"], **result["settings"]["energy"])
    day, files = result["settings"]["period"].get("day"), folder / "plans" / result["recommended"]
    plan, today, track = (
        trips(files / "timetable.csv", day),
        trips(scenario / "timetable.csv", day),
        sections(scenario, s),
    )
    loads = {(row["trip"], row["from"]): row for row in rows(files / "loads.csv")}
    stations = {row["station"]: row for row in rows(scenario / "stations.csv")}

    energy = sum(
        energy_kwh(track[a.station, b.station], b.arrival - a.departure, float(loads[trip, a.station]["load"]), s)
        for trip, calls in plan.items()
        for a, b in pairwise(calls)
    )
    reported = next(row["energy_kwh"] for row in result["plans"] if row["plan"] == result["recommended"])
    faults = [
        *run_and_dwell_faults(plan, today, track, loads, stations, s),
        *headway_faults(plan, s),
        *turnaround_faults(plan, rows(files / "circulation.csv"), s),
        *(
            f"{trip} is over capacity from {station}"
            for (trip, station), row in loads.items()
            if float(row["load"]) > s.capacity
        ),
    ]
    for fault in faults[:20]:
        print(fault)
    error = energy / reported - 1
    print(f"{energy:.2f} kWh recomputed, {reported:.2f} reported ({error:+.3%}); {len(faults)} rules broken")
    return 0 if abs(error) <= 0.01 and not faults else 1


if __name__ == "__main__":
    sys.exit(main(*map(Path, sys.argv[1:3])) if len(sys.argv) == 3 else __doc__)
