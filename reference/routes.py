#!/usr/bin/env python3
"""The exact routing front by plain enumeration: plans, then headways, then first departures.

usage: routes.py SCENARIO [table.key=value ...]      (minutes or hours beyond a few stations)
"""

import sys
from collections.abc import Iterator
from itertools import combinations, product

from judge import conflicts, evaluate
from scenario import Scenario, Trip


def routing_plans(scenario: Scenario) -> list[tuple[str, ...]]:
    """Every set of at most max_routings lines that covers all sections."""
    covered: dict[str, set[tuple[str, str]]] = {}
    for (line, _), calls in scenario.patterns.items():
        covered.setdefault(line, set()).update((a.station, b.station) for a, b in zip(calls, calls[1:]))
    sections = set().union(*covered.values())
    return [
        plan
        for size in range(1, scenario.settings["routes"]["max_routings"] + 1)
        for plan in combinations(covered, size)
        if set().union(*(covered[line] for line in plan)) == sections
    ]


def service(scenario: Scenario, line: str, direction: int, headway: int, offset: int) -> tuple[list[Trip], float]:
    """The trips of one line in one direction, and what they cost."""
    settings = scenario.settings["routes"]
    calls = scenario.patterns[line, direction]
    first = scenario.start + offset
    if settings["boundary"] == "empty":
        departures = range(first, scenario.end + 1, headway)
        paid_trips: float = len(departures)
    else:
        first -= (offset + calls[-1].arrival) // headway * headway
        departures = range(first, scenario.end + settings["tail_s"] + 1, headway)
        paid_trips = (scenario.end - scenario.start) / headway
    running_min = sum(b.arrival - a.departure for a, b in zip(calls, calls[1:])) / 60
    return (
        [scenario.trip(line, direction, time) for time in departures],
        scenario.settings["cost"]["per_train_minute"] * running_min * paid_trips,
    )


def candidates(scenario: Scenario) -> Iterator[tuple[str, list[Trip], float]]:
    settings = scenario.settings["routes"]
    step = settings["step_s"]
    for plan in routing_plans(scenario):
        for chosen in product(range(settings["min_headway_s"], settings["max_headway_s"] + 1, step), repeat=len(plan)):
            headway = dict(zip(plan, chosen))
            keys = [key for key in scenario.patterns if key[0] in plan]
            for offsets in product(*(range(step, headway[line] + 1, step) for line, _ in keys)):
                services = [service(scenario, *key, headway[key[0]], offset) for key, offset in zip(keys, offsets)]
                trips = [trip for some, _ in services for trip in some]
                if not conflicts(scenario, trips):
                    label = " ".join(
                        f"{line}/{direction}:{headway[line]}+{offset}"
                        for (line, direction), offset in zip(keys, offsets)
                    )
                    yield label, trips, sum(cost for _, cost in services)


if __name__ == "__main__":
    scenario = Scenario(sys.argv[1], sys.argv[2:])
    scored = sorted(
        (round(cost, 6), round(evaluate(scenario, trips)["passenger_min"], 6), label)
        for label, trips, cost in candidates(scenario)
    )
    print(f"{len(routing_plans(scenario))} routing plans, {len(scored)} conflict-free timetables", file=sys.stderr)
    print("cost,passenger_min,services")
    lowest = float("inf")
    for cost, minutes, label in scored:
        if minutes < lowest:
            lowest = minutes
            print(f"{cost:.2f},{minutes:.2f},{label}")
