#!/usr/bin/env python3
"""The two first-train objectives of one plan, written for reading rather than speed.

usage: first_train.py SCENARIO [PLAN.csv]      (PLAN.csv: line,direction,departure,headway_s)
"""

import json
import sys
from collections import defaultdict
from heapq import heappop, heappush
from math import inf
from pathlib import Path

from scenario import Scenario, rows, seconds

Plan = dict[tuple[str, int], tuple[int, int]]  # (line, direction) -> (first departure, headway)


def read_plan(path: Path) -> Plan:
    return {(r["line"], int(r["direction"])): (seconds(r["departure"]), int(r["headway_s"])) for r in rows(path)}


def travel_minutes(scenario: Scenario, plan: Plan) -> float:
    """Each passenger takes a first train at the origin, then the quickest connections to other lines."""
    boardable = defaultdict(list)
    for key, calls in scenario.patterns.items():
        for index, call in enumerate(calls[:-1]):
            boardable[call.station].append((key, index))

    quickest: dict[tuple[str, str], float] = defaultdict(lambda: inf)
    for origin in {flow.origin for flow in scenario.demand}:
        for first_key, first_index in boardable[origin]:
            start = plan[first_key][0] + scenario.patterns[first_key][first_index].departure
            frontier, seen = [(start, first_key, first_index)], set()
            while frontier:
                departure, key, index = heappop(frontier)
                if (key, index) in seen:
                    continue
                seen.add((key, index))
                calls = scenario.patterns[key]
                shift, call = departure - calls[index].departure, calls[index + 1]
                quickest[origin, call.station] = min(quickest[origin, call.station], shift + call.arrival - start)
                if index + 2 < len(calls):
                    heappush(frontier, (shift + call.departure, key, index + 1))
                ready = shift + call.arrival + scenario.walk[call.station]
                for other, position in boardable[call.station]:
                    if other[0] != key[0]:
                        first, headway = plan[other]
                        first += scenario.patterns[other][position].departure
                        missed = max(0, -((first - ready) // headway))
                        heappush(frontier, (first + missed * headway, other, position))
    return sum(flow.passengers * quickest[flow.origin, flow.destination] for flow in scenario.demand) / 60


def deviation_minutes(today: Plan, plan: Plan) -> float:
    return sum(abs(a - b) for key in today for a, b in zip(today[key], plan[key])) / 60


if __name__ == "__main__":
    scenario = Scenario(sys.argv[1])
    today = read_plan(scenario.folder / "first_trains.csv")
    plan = read_plan(Path(sys.argv[2])) if len(sys.argv) > 2 else today
    print(json.dumps({"travel_min": travel_minutes(scenario, plan), "deviation_min": deviation_minutes(today, plan)}))
