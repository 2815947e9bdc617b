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
from collections.abc import Iterator
from statistics import fmean, stdev

from judge import Hop, evaluate, hops_of
from scenario import Call, Scenario, Trip, read_timetable

DEFAULTS = {"start_delay_s": 30, "drift_s": 5, "walk_spread": 0.3, "samples": 16}


def settings_of(scenario: Scenario) -> dict[str, float]:
    return {**DEFAULTS, **scenario.settings.get("reliability", {})}


def run_late(scenario: Scenario, trips: list[Trip], rng: random.Random) -> list[Trip]:
    """Each trip starts late, drifts at every stop, never leaves early, and is held behind the train ahead."""
    given, safety = settings_of(scenario), scenario.settings["trains"]["safety_headway_s"]
    calls = {trip.name: list(trip.calls) for trip in trips}
    lateness: dict[str, float] = {}
    ahead: dict[tuple[str, str], tuple[Hop, int, int]] = {}

    for hop in hops_of(trips):
        if hop.number == 0:
            late = given["start_delay_s"] * rng.expovariate(1)
        else:
            late = max(0.0, lateness[hop.trip] + rng.gauss(0, given["drift_s"]))
        arrived = calls[hop.trip][hop.number].arrival
        departure = max(arrived, hop.departure + round(late))
        run = hop.arrival - hop.departure
        if (hop.origin, hop.target) in ahead:
            # Trains that were planned closer than the safety headway may stay that close.
            planned, left, came = ahead[hop.origin, hop.target]
            departure = max(
                departure,
                left + min(safety, hop.departure - planned.departure),
                came + min(safety, hop.arrival - planned.arrival) - run,
            )
        ahead[hop.origin, hop.target] = (hop, departure, departure + run)
        lateness[hop.trip] = departure - hop.departure
        calls[hop.trip][hop.number] = Call(hop.origin, arrived if hop.number else departure, departure)
        calls[hop.trip][hop.number + 1] = Call(hop.target, departure + run, departure + run)
    return [Trip(trip.name, trip.line, trip.direction, tuple(calls[trip.name])) for trip in trips]


def days(scenario: Scenario, trips: list[Trip], seed: int = 1) -> Iterator[tuple[float, list[Trip]]]:
    """Each sample's factor on every walk, spread evenly around 1, and its trains."""
    given = settings_of(scenario)
    for sample in range(int(given["samples"])):
        pace = 1 + given["walk_spread"] * (2 * (sample + 0.5) / given["samples"] - 1)
        yield pace, run_late(scenario, trips, random.Random(f"{seed}/{sample}"))


def passenger_minutes(scenario: Scenario, trips: list[Trip]) -> list[float]:
    figures = []
    for pace, late_trips in days(scenario, trips):
        paced = copy.copy(scenario)
        paced.walk = {station: round(walk * pace) for station, walk in scenario.walk.items()}
        figures.append(evaluate(paced, late_trips)["passenger_min"])
    return figures


if __name__ == "__main__":
    folder, *rest = sys.argv[1:]
    scenario = Scenario(folder, [word for word in rest if "=" in word])
    path = next((word for word in rest if "=" not in word), scenario.folder / "timetable.csv")
    figures = passenger_minutes(scenario, read_timetable(path, scenario.day))
    print(json.dumps({"expected_passenger_min": fmean(figures), "spread": stdev(figures)}, indent=2))
