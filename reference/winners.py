#!/usr/bin/env python3
"""Whose journeys another timetable makes longer or shorter than today's, with every train on time.

usage: winners.py SCENARIO TIMETABLE.csv [table.key=value ...]

Each pair of stations is compared hour by hour, for as many passengers as both timetables deliver. Those who come
after today's last journey are left out.
"""

import json
import sys
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from judge import Hop, Load, choices, hops_of, load_trains
from scenario import Flow, Scenario, Trip, read_timetable

# Origin, hour of setting out, and destination.
Journey = tuple[str, int, str]


@dataclass
class Party:
    """Passengers who are together, and the sum of the times at which they set out."""

    count: float = 0.0
    set_out: float = 0.0

    def take(self, share: float, other: "Party") -> None:
        self.count += share * other.count
        self.set_out += share * other.set_out
        other.count *= 1 - share
        other.set_out *= 1 - share


@dataclass
class Follower:
    """Follows some passengers through trains that the judge has loaded."""

    scenario: Scenario
    hops: list[Hop]
    loads: list[Load]
    plans: dict[str, tuple[list[bool], list[bool]]] = field(default_factory=dict)

    def plan(self, destination: str) -> tuple[list[bool], list[bool]]:
        if destination not in self.plans:
            self.plans[destination] = choices(self.scenario, self.hops, destination)
        return self.plans[destination]

    def last_chance(self, flow: Flow) -> int:
        """When the last train leaves that leads to its destination."""
        boarded = zip(self.hops, self.plan(flow.destination)[0])
        return max((hop.departure for hop, boards in boarded if boards and hop.origin == flow.origin), default=0)

    def follow(self, flow: Flow) -> tuple[float, float]:
        """How many get there, and their seconds in all."""
        boards, alights = self.plan(flow.destination)
        waiting: dict[str, list[tuple[int, Party]]] = defaultdict(list)
        aboard: dict[str, Party] = defaultdict(Party)
        entered = flow.start
        delivered = seconds = 0.0
        for n, hop in enumerate(self.hops):
            until = min(hop.departure, flow.end)
            if until > entered:
                count = flow.passengers * (until - entered) / (flow.end - flow.start)
                waiting[flow.origin].append((until, Party(count, count * (entered + until) / 2)))
                entered = until
            for ready, party in waiting[hop.origin]:
                if boards[n] and ready <= hop.departure:
                    aboard[hop.trip].take(self.loads[n].share, party)
            if alights[n] and hop.target == flow.destination:
                party = aboard.pop(hop.trip, Party())
                delivered += party.count
                seconds += party.count * hop.arrival - party.set_out
            elif alights[n]:
                ready = hop.arrival + max(1, self.scenario.walk[hop.target])
                waiting[hop.target].append((ready, aboard.pop(hop.trip, Party())))
        return delivered, seconds


def journeys(scenario: Scenario, follower: Follower, today: Follower) -> dict[Journey, tuple[float, float]]:
    """The passengers who are delivered, and their mean seconds door to door."""
    parts: dict[Journey, list[tuple[float, float]]] = defaultdict(list)
    for flow in scenario.demand:
        for hour in range(flow.start // 3600, (flow.end - 1) // 3600 + 1):
            start, end = max(flow.start, 3600 * hour), min(flow.end, 3600 * (hour + 1), today.last_chance(flow))
            if end <= start:
                continue
            passengers = flow.passengers * (end - start) / (flow.end - flow.start)
            own = Flow(flow.origin, flow.destination, start, end, passengers)
            parts[flow.origin, hour, flow.destination].append(follower.follow(own))
    sums = {key: (sum(part[0] for part in own), sum(part[1] for part in own)) for key, own in parts.items()}
    return {key: (count, seconds / count) for key, (count, seconds) in sums.items() if count > 1e-9}


def grouped(changes: dict[Journey, tuple[float, float]], name: Callable[[Journey], str]) -> dict[str, list[float]]:
    """Each group's passengers, and the change in their mean journey."""
    groups = defaultdict(list)
    for key, change in changes.items():
        groups[name(key)].append(change)
    counts = {group: sum(count for count, _ in own) for group, own in groups.items()}
    return {
        group: [counts[group], sum(count * change for count, change in own) / counts[group]]
        for group, own in groups.items()
    }


def compare(scenario: Scenario, today: list[Trip], plan: list[Trip]) -> dict[str, dict[str, list[float]]]:
    old, new = (Follower(scenario, hops_of(trips), load_trains(scenario, trips)[1]) for trips in (today, plan))
    before, after = journeys(scenario, old, old), journeys(scenario, new, old)
    changes = {
        key: (min(before[key][0], after[key][0]), after[key][1] - before[key][1]) for key in before if key in after
    }
    return {
        "by_station": grouped(changes, lambda key: f"{key[0]} {key[1]}"),
        "by_pair": grouped(changes, lambda key: f"{key[0]} {key[2]}"),
    }


if __name__ == "__main__":
    folder, path, *settings = sys.argv[1:]
    given = Scenario(folder, settings)
    todays = read_timetable(given.folder / "timetable.csv", given.day)
    print(json.dumps(compare(given, todays, read_timetable(path, given.day)), indent=2))
