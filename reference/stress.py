#!/usr/bin/env python3
"""Days as they might really run: trains a little late, and people who walk at their own pace.

usage: stress.py SCENARIO [TIMETABLE.csv] [table.key=value ...]

The expected passenger time is the judge's mean over these days. RailGrid draws its own random numbers, so it agrees
with this script in the mean, not day by day.
"""

import copy
import json
import random
import sys
from collections import defaultdict, deque
from collections.abc import Iterator
from statistics import fmean, stdev

from judge import Hop, Load, evaluate, hops_of, load_trains
from scenario import Call, Scenario, Trip, read_timetable

DEFAULTS = {
    "start_delay_s": 30,
    "drift_s": 5,
    "walk_spread": 0.3,
    "samples": 16,
    "knock_on": False,
    "dwell_per_boarder_s": 0,
}


def settings_of(scenario: Scenario) -> dict[str, float]:
    return {**DEFAULTS, **scenario.settings.get("reliability", {})}


def turns(scenario: Scenario, trips: list[Trip]) -> dict[str, str]:
    """The trip that each one's trainset has come from. A departure takes the set that has waited longest."""
    turnaround = scenario.settings["trains"]["turnaround_s"]
    events = sorted(
        [(t.calls[-1].arrival + turnaround, False, t.name, t.calls[-1].station) for t in trips]
        + [(t.calls[0].departure, True, t.name, t.calls[0].station) for t in trips]
    )
    standing: dict[str, deque[str]] = defaultdict(deque)
    before = {}
    for _, leaves, name, station in events:
        if not leaves:
            standing[station].append(name)
        elif standing[station]:
            before[name] = standing[station].popleft()
    return before


def longer_dwell(scenario: Scenario, load: Load, planned_gap: int, gap: int) -> int:
    """Boarders grow with the gap behind the train ahead, as far as there is room for them."""
    more = load.boarded * (gap - planned_gap) / planned_gap if planned_gap > 0 else 0
    room: float = scenario.settings["trains"]["capacity"] - load.riding
    return round(settings_of(scenario)["dwell_per_boarder_s"] * max(0, min(more, room)))


def run_late(scenario: Scenario, trips: list[Trip], loads: list[Load], rng: random.Random) -> list[Trip]:
    """Each trip starts late, drifts at every stop, never leaves early, and is held behind the train ahead."""
    given, safety = settings_of(scenario), scenario.settings["trains"]["safety_headway_s"]
    calls = {trip.name: list(trip.calls) for trip in trips}
    lateness: dict[str, float] = {}
    ahead: dict[tuple[str, str], tuple[Hop, int, int]] = {}
    before = turns(scenario, trips) if given["knock_on"] else {}

    for hop, load in zip(hops_of(trips), loads):
        if hop.number == 0:
            late = given["start_delay_s"] * rng.expovariate(1)
        else:
            late = max(0.0, lateness[hop.trip] + rng.gauss(0, given["drift_s"]))
        arrived = calls[hop.trip][hop.number].arrival
        departure = max(arrived, hop.departure + round(late))
        if hop.number == 0 and hop.trip in before:
            ready = calls[before[hop.trip]][-1].arrival + scenario.settings["trains"]["turnaround_s"]
            departure = max(departure, ready)
        run = hop.arrival - hop.departure
        if (hop.origin, hop.target) in ahead:
            # Trains that were planned closer than the safety headway may stay that close.
            planned, left, came = ahead[hop.origin, hop.target]
            departure = max(
                departure,
                left + min(safety, hop.departure - planned.departure),
                came + min(safety, hop.arrival - planned.arrival) - run,
            )
            if hop.number > 0:
                departure += longer_dwell(scenario, load, hop.departure - planned.departure, departure - left)
        ahead[hop.origin, hop.target] = (hop, departure, departure + run)
        lateness[hop.trip] = departure - hop.departure
        calls[hop.trip][hop.number] = Call(hop.origin, arrived if hop.number else departure, departure)
        calls[hop.trip][hop.number + 1] = Call(hop.target, departure + run, departure + run)
    return [Trip(trip.name, trip.line, trip.direction, tuple(calls[trip.name])) for trip in trips]


def days(scenario: Scenario, trips: list[Trip], seed: int = 1) -> Iterator[tuple[float, list[Trip]]]:
    """Each sample's factor on every walk, spread evenly around 1, and its trains."""
    given = settings_of(scenario)
    loads = load_trains(scenario, trips)[1]
    for sample in range(int(given["samples"])):
        pace = 1 + given["walk_spread"] * (2 * (sample + 0.5) / given["samples"] - 1)
        yield pace, run_late(scenario, trips, loads, random.Random(f"{seed}/{sample}"))


def judged_days(scenario: Scenario, trips: list[Trip]) -> list[dict[str, float]]:
    figures = []
    for pace, late_trips in days(scenario, trips):
        paced = copy.copy(scenario)
        paced.walk = {station: round(walk * pace) for station, walk in scenario.walk.items()}
        figures.append(evaluate(paced, late_trips))
    return figures


if __name__ == "__main__":
    folder, *rest = sys.argv[1:]
    scenario = Scenario(folder, [word for word in rest if "=" in word])
    path = next((word for word in rest if "=" not in word), scenario.folder / "timetable.csv")
    judged = judged_days(scenario, read_timetable(path, scenario.day))
    result = {}
    for column, spread in ("passenger_min", "spread"), ("journey_min", "journey_spread"), ("wait_min", "wait_spread"):
        result[f"expected_{column}"] = fmean(day[column] for day in judged)
        result[spread] = stdev(day[column] for day in judged)
    print(json.dumps(result, indent=2))
