#!/usr/bin/env python3
"""Checks that a day's plan can be run, and prices it. The rules are in docs/operations.md.

usage: operations.py SCENARIO PLAN_FOLDER [table.key=value ...]

The folder holds timetable.csv, circulation.csv and, if there are any, empty_runs.csv. Every section is taken to have
one track a direction. Exits 1 if a rule is broken.
"""

import json
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path
from typing import Any

from judge import conflicts, hops_of
from scenario import Call, Scenario, Trip, clock, read_timetable, rows, runs_on, seconds

Section = tuple[str, str]


def read_runs(path: Path, day: str | None) -> list[Trip]:
    """With the stations that a train passes through, since it holds the track there too."""
    grouped = defaultdict(list)
    for row in rows(path) if path.exists() else []:
        if runs_on(row, "days", day):
            grouped[row["trip"]].append(row)
    return [
        Trip(
            name,
            calls[0].get("line", ""),
            int(calls[0].get("direction") or 0),
            tuple(Call(c["station"], seconds(c["arrival"]), seconds(c["departure"])) for c in calls),
        )
        for name, calls in grouped.items()
    ]


def read_duties(folder: Path, runs: list[Trip]) -> list[list[Trip]]:
    """Each trainset's trips and empty runs, in time order."""
    worked = [(row["trainset"], row["trip"]) for row in rows(folder / "circulation.csv")]
    if (folder / "empty_runs.csv").exists():
        worked += dict.fromkeys((row["trainset"], row["trip"]) for row in rows(folder / "empty_runs.csv"))
    by_name, duties = {run.name: run for run in runs}, defaultdict(list)
    for trainset, name in worked:
        duties[trainset].append(by_name[name])
    return [sorted(duty, key=lambda run: run.calls[0].departure) for duty in duties.values()]


def sections(calls: tuple[Call, ...] | list[Call]) -> list[Section]:
    return [(a.station, b.station) for a, b in pairwise(calls)]


def fleets(scenario: Scenario) -> dict[Section, Section]:
    """Lines that share a section share trainsets. Each section's fleet, named by one of its sections."""
    groups: list[set[Section]] = []
    for calls in scenario.patterns.values():
        own = {*sections(calls), *sections(calls[::-1])}
        groups = [g for g in groups if not g & own] + [own.union(*(g for g in groups if g & own))]
    return {section: min(group) for group in groups for section in group}


def least_runs(scenario: Scenario) -> dict[Section, int]:
    least: dict[Section, int] = {}
    for calls in scenario.patterns.values():
        for a, b in pairwise(calls):
            run = b.arrival - a.departure
            least[a.station, b.station] = min(run, least.get((a.station, b.station), run))
    return least


def empty_run_faults(scenario: Scenario, empties: list[Trip]) -> Iterator[str]:
    least = least_runs(scenario)
    for run in empties:
        for a, b in pairwise(run.calls):
            if (a.station, b.station) not in least:
                yield f"track: {run.name} runs from {a.station} to {b.station}, which is no section"
            elif b.arrival - a.departure < least[a.station, b.station] or b.departure < b.arrival:
                yield f"track: {run.name} is too fast from {a.station} to {b.station}"


def duty_faults(scenario: Scenario, runs: list[Trip], duties: list[list[Trip]]) -> Iterator[str]:
    if Counter(run.name for duty in duties for run in duty) != Counter(run.name for run in runs):
        yield "duty: not every trip and empty run is worked exactly once"
    fleet_of, turnaround = fleets(scenario), scenario.settings["trains"]["turnaround_s"]
    for duty in duties:
        if len({fleet_of[s] for run in duty for s in sections(run.calls) if s in fleet_of}) > 1:
            yield f"duty: the trainset of {duty[0].name} changes to a line that it has no track to"
        for a, b in pairwise(duty):
            if a.calls[-1].station != b.calls[0].station or a.calls[-1].arrival + turnaround > b.calls[0].departure:
                yield f"duty: {b.name} cannot follow {a.name}"


def stabling_faults(scenario: Scenario, duties: list[list[Trip]]) -> Iterator[str]:
    room = {row["station"]: int(row["trainsets"]) for row in rows(scenario.folder / "stabling.csv")}
    berths, fleet_of = scenario.settings["trains"].get("turnback_berths", 2), fleets(scenario)
    night: Counter[Any] = Counter()
    moves = defaultdict(list)
    for duty in duties:
        first, last = duty[0].calls[0].station, duty[-1].calls[-1].station
        fleet = fleet_of.get(sections(duty[0].calls)[0])
        night[first, fleet] += 1
        night[last, fleet] -= 1
        for station in {first, last} - room.keys():
            yield f"stabling: a trainset spends the night at {station}"
        moves[first].append((-1, 1))
        for run in duty:
            moves[run.calls[0].station].append((run.calls[0].departure, -1))
            moves[run.calls[-1].station].append((run.calls[-1].arrival, 1))
    for (station, _), short in night.items():
        if short > 0:
            yield f"balance: {station} ends the day {short} short of what it starts with"
    for station, changes in moves.items():
        standing = 0
        for time, change in sorted(changes):
            standing += change
            if standing > room.get(station, berths):
                yield f"berths: {standing} trainsets stand at {station} at {clock(max(time, 0))}"
                break


def departures(trips: list[Trip]) -> dict[Section, list[int]]:
    times = defaultdict(list)
    for hop in hops_of(trips):
        times[hop.origin, hop.target].append(hop.departure)
    return times


def last_journeys(scenario: Scenario, trips: list[Trip]) -> dict[tuple[str, str], int]:
    """For each origin and destination, the last departure that still gets there."""
    hops = hops_of(trips)[::-1]
    latest: dict[tuple[str, str], int] = {}
    for destination in scenario.stations:
        useful: set[str] = set()
        last: dict[str, int] = {}
        for hop in hops:
            if (
                hop.target == destination
                or hop.trip in useful
                or last.get(hop.target, -1) >= hop.arrival + max(1, scenario.walk[hop.target])
            ):
                useful.add(hop.trip)
                last.setdefault(hop.origin, hop.departure)
        latest |= {(origin, destination): time for origin, time in last.items() if origin != destination}
    return latest


def span_faults(scenario: Scenario, trips: list[Trip], slack: int) -> Iterator[str]:
    today = read_timetable(scenario.folder / "timetable.csv", scenario.day)
    planned, track = departures(trips), least_runs(scenario)
    for section, times in departures(today).items():
        if section in track and min(planned[section], default=10**9) > times[0] + slack:
            yield f"span: the first train from {section[0]} to {section[1]} is later than today's"
    journeys = last_journeys(scenario, trips)
    for pair, time in last_journeys(scenario, today).items():
        if journeys.get(pair, -1) < time - slack:
            yield f"span: the last journey from {pair[0]} to {pair[1]} leaves before today's {clock(time)}"


def headway_changes(scenario: Scenario, trips: list[Trip]) -> dict[str, int]:
    """By line and direction, among the trips that run all of it: how often a gap differs from the one before."""
    counts = {}
    for (line, direction), calls in scenario.patterns.items():
        times = sorted(trip.calls[0].departure for trip in trips if sections(trip.calls) == sections(calls))
        gaps = [b - a for a, b in pairwise(times)]
        counts[f"{line}/{direction}"] = sum(a != b for a, b in pairwise(gaps))
    return counts


def check(scenario: Scenario, folder: Path) -> dict[str, Any]:
    empties = read_runs(folder / "empty_runs.csv", scenario.day)
    runs = read_runs(folder / "timetable.csv", scenario.day) + empties
    trips = read_timetable(folder / "timetable.csv", scenario.day)
    duties, changes = read_duties(folder, runs), headway_changes(scenario, trips)

    faults = [f"conflict: {a.trip} and {b.trip} from {a.origin}" for a, b in conflicts(scenario, runs)]
    faults += [*empty_run_faults(scenario, empties), *duty_faults(scenario, runs, duties)]
    if (scenario.folder / "stabling.csv").exists():
        faults += stabling_faults(scenario, duties)
    if (slack := scenario.settings.get("standards", {}).get("keep_span_s")) is not None:
        faults += span_faults(scenario, trips, slack)
    if (most := scenario.settings.get("day", {}).get("max_headway_changes")) is not None:
        faults += [f"regular: {name} changes its headway {n} times" for name, n in changes.items() if n > most]

    price = scenario.settings["cost"]
    empty_min = sum(hop.arrival - hop.departure for hop in hops_of(empties)) / 60
    train_min = (
        sum(max(0, min(hop.arrival, scenario.end) - max(hop.departure, scenario.start)) for hop in hops_of(trips)) / 60
    )
    return {
        "trainsets": len(duties),
        "train_min": train_min,
        "empty_min": empty_min,
        "cost": price["per_train_minute"] * (train_min + empty_min) + price["per_trainset"] * len(duties),
        "headway_changes": changes,
        "faults": faults,
    }


if __name__ == "__main__":
    result = check(Scenario(sys.argv[1], sys.argv[3:]), Path(sys.argv[2]))
    print(json.dumps(result, indent=2))
    sys.exit(1 if result["faults"] else 0)
