#!/usr/bin/env python3
"""Checks a weekly timetable against its line plan and the operating rules, and counts what was given up.

usage: week.py SCENARIO TIMETABLE.csv [table.key=value ...]
"""

import json
import sys
from collections import defaultdict
from itertools import combinations
from pathlib import Path
from typing import Any

from scenario import Scenario, rows, seconds

DAYS = "Mon Tue Wed Thu Fri Sat Sun".split()


def check(scenario: Scenario, path: Path) -> dict[str, Any]:
    week = scenario.settings["week"]
    length = week["period_s"]
    periods = range(scenario.start, scenario.end, length)
    stations = {r["station"]: r for r in rows(scenario.folder / "stations.csv")}
    run = {
        (*key, b.station): b.arrival - a.departure
        for key, calls in scenario.patterns.items()
        for a, b in zip(calls, calls[1:])
    }
    trips: dict[str, list[dict[str, Any]]] = defaultdict(list)
    for r in rows(path):
        trips[r["trip"]].append({**r, "arrival": seconds(r["arrival"]), "departure": seconds(r["departure"])})

    faults: list[str] = []
    total: dict[str, float] = defaultdict(float)
    planned: set[str] = set()
    sections: dict[tuple[str, str], list[Any]] = defaultdict(list)
    slots: dict[tuple[str, int], set[tuple[int, str]]] = defaultdict(set)
    for train in rows(scenario.folder / week.get("line_plan", "line_plan.csv")):
        periodic, key = train["mode"] == "periodic", (train["line"], int(train["direction"]))
        names = [f"{train['train']}@{k + 1}" for k in range(len(periods))] if periodic else [train["train"]]
        days, stops = set(train["days"].split() or DAYS), train["stops"].split()
        line = [call.station for call in scenario.patterns[key]]
        planned.update(names)
        total["planned_train_days"] += len(days) * len(names)
        if not any(name in trips for name in names):
            total["cancelled_train_days"] += len(days) * len(names)
            continue
        if train["mandatory"] == "1":
            slots.setdefault(key, set())
        for k, name in enumerate(names):
            calls = trips.get(name, [])
            if (
                [c["station"] for c in calls] != line[line.index(stops[0]) : line.index(stops[-1]) + 1]
                or [c["station"] for c in calls if c["stops"] != "0"] != stops
                or set(calls[0]["days"].split() or DAYS) != days
            ):
                faults.append(f"{name}: stations, stops or days differ from the line plan")
                continue
            late = calls[0]["departure"] - (periods[k] if periodic else seconds(train["period"]))
            if not 0 <= late < length:
                total["shifted_train_days"] += len(days)
                if (
                    periodic
                    or not -length <= late < 2 * length
                    or not scenario.start <= calls[0]["departure"] < scenario.end
                ):
                    faults.append(f"{name}: leaves outside its own and the adjacent periods")
            if periodic and [c["departure"] - k * length for c in calls] != [
                c["departure"] for c in trips.get(names[0], [])
            ]:
                faults.append(f"{name}: not a repeat of {names[0]}")
            if train["mandatory"] == "1":
                slots[key].update((calls[0]["departure"], day) for day in days)
            for call in calls[1:-1]:
                station, dwell = stations[call["station"]], call["departure"] - call["arrival"]
                least, most = (
                    (int(station["min_dwell_s"]), int(station["max_dwell_s"])) if call["stops"] != "0" else (0, 0)
                )
                total["extra_dwell_min"] += len(days) * (dwell - least) / 60
                if not least <= dwell <= most:
                    faults.append(f"{name}: dwells {dwell} s at {call['station']}")
            for a, b in zip(calls, calls[1:]):
                needed = (
                    run[(*key, b["station"])]
                    + week["accelerate_s"] * (a["stops"] != "0")
                    + week["brake_s"] * (b["stops"] != "0")
                )
                if b["arrival"] - a["departure"] != needed:
                    faults.append(f"{name}: wrong running time to {b['station']}")
                sections[a["station"], b["station"]].append(
                    (a["departure"], b["arrival"], name, days, a is not calls[0], a["arrival"])
                )

    for (origin, target), users in sections.items():
        for a, b in combinations(sorted(users, key=lambda user: user[:3]), 2):
            if not a[3] & b[3]:
                continue
            if b[0] - a[0] < week["departure_headway_s"] or b[1] - a[1] < week["arrival_headway_s"]:
                faults.append(f"{a[2]} and {b[2]}: too close, or swap places, from {origin} to {target}")
            if a[4] and b[4] and b[5] < a[5] and stations[origin]["overtaking"] != "1":
                faults.append(f"{a[2]} overtakes {b[2]} at {origin}, which has no passing track")
    faults += [
        f"no mandatory train at {slot} on {day}"
        for slot in week["mandatory_slots"]
        for day in DAYS
        for taken in list(slots.values()) or [set()]
        if (seconds(slot), day) not in taken
    ]
    faults += [f"{name}: not in the line plan" for name in trips.keys() - planned]
    return {
        **{
            key: total[key]
            for key in ("planned_train_days", "cancelled_train_days", "shifted_train_days", "extra_dwell_min")
        },
        "faults": faults,
    }


if __name__ == "__main__":
    result = check(Scenario(sys.argv[1], sys.argv[3:]), Path(sys.argv[2]))
    print(json.dumps(result, indent=2))
    sys.exit(bool(result["faults"]))
