#!/usr/bin/env python3
"""The passenger model, the safety rule and the operating cost, written for reading rather than speed.

usage: judge.py SCENARIO [TIMETABLE.csv] [table.key=value ...]
"""

import json
import sys
from bisect import bisect_left
from collections import defaultdict
from itertools import combinations
from math import inf
from typing import NamedTuple

from scenario import Flow, Scenario, Trip, read_timetable


class Hop(NamedTuple):
    """One train between two consecutive stops. Tuple order is processing order."""

    departure: int
    trip: str
    number: int
    origin: str
    target: str
    arrival: int


class Load(NamedTuple):
    """What happens as a hop begins."""

    share: float  # of those who want it, who fit
    boarded: float
    riding: float


def hops_of(trips: list[Trip]) -> list[Hop]:
    return sorted(
        Hop(a.departure, trip.name, index, a.station, b.station, b.arrival)
        for trip in trips
        for index, (a, b) in enumerate(zip(trip.calls, trip.calls[1:]))
    )


def choices(scenario: Scenario, hops: list[Hop], destination: str) -> tuple[list[bool], list[bool]]:
    """Backward pass: for each hop, would these passengers board it, and get off at its end?"""
    p = scenario.settings["passengers"]
    change_cost = max(1, round(p["change_reluctance_s"] + p["transfer_weight"] * p["transfer_penalty_s"]))
    departures = defaultdict(list)
    for hop in hops:
        departures[hop.origin].append(hop.departure)
    # best[station][k]: the best outcome open to someone on the platform before its k-th departure
    best = {station: [inf] * (len(departures[station]) + 1) for station in scenario.stations}
    position = {station: len(departures[station]) for station in scenario.stations}
    aboard: dict[str, float] = defaultdict(lambda: inf)
    boards, alights = [False] * len(hops), [False] * len(hops)

    for n in reversed(range(len(hops))):
        hop = hops[n]
        if hop.target == destination:
            leave = hop.arrival
        else:
            ready = hop.arrival + max(1, scenario.walk[hop.target])
            leave = best[hop.target][bisect_left(departures[hop.target], ready)] + change_cost
        alights[n] = hop.target == destination or leave < aboard[hop.trip]
        if alights[n]:
            aboard[hop.trip] = leave
        k = position[hop.origin] = position[hop.origin] - 1
        later = best[hop.origin][k + 1]
        boards[n] = aboard[hop.trip] < inf and aboard[hop.trip] <= later
        best[hop.origin][k] = min(aboard[hop.trip], later)
    return boards, alights


class Queue:
    """The passengers for one destination on one station's platforms."""

    def __init__(self) -> None:
        self.flows: list[Flow] = []
        self.walking: list[tuple[int, float]] = []
        self.fresh = self.changing = 0.0
        self.time = 0

    def advance(self, time: int, total: dict[str, float]) -> None:
        total["origin_wait"] += self.fresh * (time - self.time)
        total["transfer_wait"] += self.changing * (time - self.time)
        for flow in self.flows:
            first, last = max(flow.start, self.time), min(flow.end, time)
            if first < last:
                arrived = flow.passengers * (last - first) / (flow.end - flow.start)
                self.fresh += arrived
                total["origin_wait"] += arrived * (time - (first + last) / 2)
        for ready, count in self.walking:
            if ready <= time:
                self.changing += count
                total["transfer_wait"] += count * (time - ready)
        self.walking = [(ready, count) for ready, count in self.walking if ready > time]
        self.time = time


def quickest_rides(scenario: Scenario, origin: str) -> dict[str, int]:
    """The least seconds of riding and walking to each station, on the lines and with no waiting."""
    arrival = {origin: 0}
    is_changing = True
    while is_changing:
        is_changing = False
        for calls in scenario.patterns.values():
            for a, b in combinations(calls, 2):
                if a.station not in arrival:
                    continue
                walk = 0 if a.station == origin else max(1, scenario.walk[a.station])
                time = arrival[a.station] + walk + b.arrival - a.departure
                if time < arrival.get(b.station, inf):
                    arrival[b.station], is_changing = time, True
    return arrival


def crowded(scenario: Scenario, load: float) -> float:
    """The crowded seconds in a second aboard: none until the seats are full, and one a passenger in a full train."""
    capacity = scenario.settings["trains"]["capacity"]
    seats = scenario.settings["trains"].get("seats", capacity)
    return load * (load - seats) / (capacity - seats) if seats < min(load, capacity) else 0.0


def evaluate(scenario: Scenario, trips: list[Trip]) -> dict[str, float]:
    return load_trains(scenario, trips)[0]


def load_trains(scenario: Scenario, trips: list[Trip]) -> tuple[dict[str, float], list[Load]]:
    """Forward pass: load every train in time order. When one fills, all who want it share the room alike."""
    hops = hops_of(trips)
    capacity = scenario.settings["trains"]["capacity"]
    queues: dict[tuple[str, str], Queue] = defaultdict(Queue)
    for flow in scenario.demand:
        queues[flow.origin, flow.destination].flows.append(flow)
    plans = {d: choices(scenario, hops, d) for d in sorted({flow.destination for flow in scenario.demand})}
    load: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    quickest = {station: quickest_rides(scenario, station) for station in scenario.stations}
    last_arrival: dict[str, int] = {}
    total: dict[str, float] = defaultdict(float)
    loads = []

    for n, hop in enumerate(hops):
        train = load[hop.trip]
        staying = sum(train.values())
        dwell = hop.departure - last_arrival.get(hop.trip, hop.departure)
        total["ride"] += staying * dwell
        total["crowded"] += crowded(scenario, staying) * dwell
        wanting = {d: queues[hop.origin, d] for d, (boards, _) in plans.items() if boards[n]}
        for queue in wanting.values():
            queue.advance(hop.departure, total)
        crowd = sum(queue.fresh + queue.changing for queue in wanting.values())
        share = min(1.0, max(0.0, capacity - staying) / crowd) if crowd else 1.0
        total["left_behind"] += crowd * (1 - share)
        for d, queue in wanting.items():
            train[d] += share * (queue.fresh + queue.changing)
            total["quickest"] += share * queue.fresh * quickest[hop.origin].get(d, 0)
            queue.fresh *= 1 - share
            queue.changing *= 1 - share

        riding = sum(train.values())
        total["peak_load"] = max(total["peak_load"], riding)
        total["ride"] += riding * (hop.arrival - hop.departure)
        total["crowded"] += crowded(scenario, riding) * (hop.arrival - hop.departure)
        loads.append(Load(share, share * crowd, riding))
        last_arrival[hop.trip] = hop.arrival
        for d in [d for d in train if plans[d][1][n]]:
            count = train.pop(d)
            if d == hop.target:
                total["served"] += count
            elif count:
                walk = max(1, scenario.walk[hop.target])
                queues[hop.target, d].walking.append((hop.arrival + walk, count))
                total["transfers"] += count
                total["walk"] += count * walk

    # Those who are stranded on the way have not made the rest of their journey.
    for (station, d), queue in queues.items():
        total["quickest"] -= queue.changing * quickest[station].get(d, 0)

    p = scenario.settings["passengers"]
    passengers = sum(flow.passengers for flow in scenario.demand)
    unserved = max(0.0, passengers - total["served"])
    objective = (
        total["origin_wait"]
        + p["transfer_weight"] * (total["transfer_wait"] + p["transfer_penalty_s"] * total["transfers"])
        + p["unserved_penalty_s"] * unserved
        + p["ride_weight"] * (total["ride"] + total["walk"])
        + p["excess_ride_weight"] * (total["ride"] + total["walk"] - total["quickest"])
        + p["crowding_weight"] * total["crowded"]
    )
    total["wait"] = total["origin_wait"] + total["transfer_wait"]
    total["journey"] = total["wait"] + total["ride"] + total["walk"]
    figures = {
        "passengers": passengers,
        "unserved": unserved,
        **{key: total[key] for key in ("transfers", "left_behind", "peak_load")},
        **{f"{key}_min": total[key] / 60 for key in ("origin_wait", "transfer_wait", "walk", "ride")},
        **{f"{key}_min": total[key] / 60 for key in ("journey", "wait", "crowded")},
        "delivered": total["served"],
        "passenger_min": objective / 60,
    }
    return figures, loads


def conflicts(scenario: Scenario, trips: list[Trip]) -> list[tuple[Hop, Hop]]:
    """Consecutive trains that enter or leave a section too close together, or swap places in it."""
    gap = scenario.settings["trains"]["safety_headway_s"]
    sections = defaultdict(list)
    for hop in hops_of(trips):
        sections[hop.origin, hop.target].append(hop)
    return [
        (a, b)
        for hops in sections.values()
        for a, b in zip(hops, hops[1:])
        if b.departure - a.departure < gap or b.arrival - a.arrival < gap
    ]


def trainsets(scenario: Scenario, trips: list[Trip]) -> int:
    """The fewest sets that work every trip, when a set's next trip starts where its last one ended."""
    turnaround = scenario.settings["trains"]["turnaround_s"]
    events = sorted(
        [(t.calls[-1].arrival + turnaround, -1, t.calls[-1].station) for t in trips]
        + [(t.calls[0].departure, 1, t.calls[0].station) for t in trips]
    )
    owed: dict[str, int] = defaultdict(int)
    needed: dict[str, int] = defaultdict(int)
    for _, change, station in events:
        owed[station] += change
        needed[station] = max(needed[station], owed[station])
    return sum(needed.values())


def operating_cost(scenario: Scenario, trips: list[Trip]) -> dict[str, float]:
    """Running minutes inside the period, the fleet, and their price."""
    running = (
        sum(max(0, min(hop.arrival, scenario.end) - max(hop.departure, scenario.start)) for hop in hops_of(trips)) / 60
    )
    sets, price = trainsets(scenario, trips), scenario.settings["cost"]
    return {
        "trips": len(trips),
        "train_min": running,
        "trainsets": sets,
        "running_cost": price["per_train_minute"] * running,
        "trainset_cost": price["per_trainset"] * sets,
        "cost": price["per_train_minute"] * running + price["per_trainset"] * sets,
    }


if __name__ == "__main__":
    folder, *rest = sys.argv[1:]
    scenario = Scenario(folder, [word for word in rest if "=" in word])
    path = next((word for word in rest if "=" not in word), scenario.folder / "timetable.csv")
    trips = read_timetable(path, scenario.day)
    print(
        json.dumps(
            {
                **evaluate(scenario, trips),
                **operating_cost(scenario, trips),
                "conflicts": len(conflicts(scenario, trips)),
            },
            indent=2,
        )
    )
