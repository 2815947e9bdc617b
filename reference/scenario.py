"""Reads a clean RailGrid scenario folder (see docs/formats.md). Times are seconds."""

import csv
import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

DEFAULTS: dict[str, dict[str, Any]] = {
    "trains": {"capacity": 1000, "safety_headway_s": 120, "turnaround_s": 180},
    "passengers": {
        "walk_s": 120,
        "change_reluctance_s": 120,
        "transfer_weight": 1,
        "transfer_penalty_s": 0,
        "unserved_penalty_s": 1800,
        "ride_weight": 0,
        "excess_ride_weight": 0,
        "crowding_weight": 0,
    },
    "cost": {"per_train_minute": 1, "per_trainset": 0},
    "routes": {
        "max_routings": 3,
        "min_headway_s": 120,
        "max_headway_s": 600,
        "step_s": 60,
        "boundary": "running",
        "tail_s": 3600,
    },
    "first_train": {"min_headway_s": 120, "max_headway_s": 600, "step_s": 60},
}


@dataclass(frozen=True)
class Call:
    station: str
    arrival: int
    departure: int


@dataclass(frozen=True)
class Trip:
    name: str
    line: str
    direction: int
    calls: tuple[Call, ...]


@dataclass(frozen=True)
class Flow:
    origin: str
    destination: str
    start: int
    end: int
    passengers: float


def seconds(text: str) -> int:
    hours, minutes, *rest = (int(part) for part in text.split(":"))
    return 3600 * hours + 60 * minutes + (rest[0] if rest else 0)


def clock(time: int) -> str:
    return f"{time // 3600:02}:{time // 60 % 60:02}:{time % 60:02}"


def rows(path: str | Path) -> list[dict[str, str]]:
    with open(path, newline="", encoding="utf-8-sig") as file:
        return list(csv.DictReader(file))


def runs_on(row: dict[str, str], column: str, day: str | None) -> bool:
    return not row.get(column) or day in row[column].split()


def read_timetable(path: str | Path, day: str | None = None) -> list[Trip]:
    grouped: dict[str, list[dict[str, str]]] = {}
    for row in rows(path):
        if runs_on(row, "days", day):
            grouped.setdefault(row["trip"], []).append(row)
    return [
        Trip(
            name,
            calls[0]["line"],
            int(calls[0]["direction"]),
            tuple(
                Call(c["station"], seconds(c["arrival"]), seconds(c["departure"]))
                for c in calls
                if c.get("stops", "1") != "0"
            ),
        )
        for name, calls in grouped.items()
    ]


def write_timetable(path: Path, trips: list[Trip]) -> None:
    with open(path, "w", newline="", encoding="utf-8") as file:
        out = csv.writer(file, lineterminator="\n")
        out.writerow(["trip", "line", "direction", "station", "arrival", "departure"])
        out.writerows(
            [t.name, t.line, t.direction, c.station, clock(c.arrival), clock(c.departure)]
            for t in trips
            for c in t.calls
        )


class Scenario:
    def __init__(self, folder: str | Path, overrides: Sequence[str] = ()):
        self.folder = Path(folder)
        given = tomllib.loads((self.folder / "scenario.toml").read_text("utf-8"))
        self.settings = {table: dict(values) for table, values in DEFAULTS.items()}
        for table, values in given.items():
            if isinstance(values, dict):
                self.settings.setdefault(table, {}).update(values)
        for override in overrides:
            key, text = override.split("=", 1)
            table, name = key.split(".")
            try:
                self.settings.setdefault(table, {})[name] = tomllib.loads(f"value = {text}")["value"]
            except tomllib.TOMLDecodeError:
                self.settings.setdefault(table, {})[name] = text

        period = self.settings["period"]
        self.start, self.end, self.day = seconds(period["start"]), seconds(period["end"]), period.get("day")
        self.walk = {
            r["station"]: int(r.get("walk_s") or self.settings["passengers"]["walk_s"])
            for r in rows(self.folder / "stations.csv")
        }
        self.stations = list(self.walk)

        # (line, direction) -> calls of a trip that leaves at time 0
        self.patterns: dict[tuple[str, int], list[Call]] = {}
        for r in rows(self.folder / "lines.csv"):
            calls = self.patterns.setdefault((r["line"], int(r["direction"])), [])
            arrival = calls[-1].departure + int(r["run_s"]) if calls else 0
            calls.append(Call(r["station"], arrival, arrival + int(r["dwell_s"]) if calls else 0))
        for calls in self.patterns.values():
            calls[-1] = Call(calls[-1].station, calls[-1].arrival, calls[-1].arrival)

        self.demand = [
            flow
            for r in rows(self.folder / "demand.csv")
            if runs_on(r, "day", self.day) and (flow := self._within_period(r))
        ]

    def _within_period(self, row: dict[str, str]) -> Flow | None:
        start = seconds(row["start"]) if row.get("start") else self.start
        end = seconds(row["end"]) if row.get("end") else self.end
        first, last = max(start, self.start), min(end, self.end)
        if first >= last or row["origin"] == row["destination"]:
            return None
        return Flow(
            row["origin"], row["destination"], first, last, float(row["passengers"]) * (last - first) / (end - start)
        )

    def trip(self, line: str, direction: int, departure: int) -> Trip:
        return Trip(
            f"{line}-{direction}-{clock(departure)}",
            line,
            direction,
            tuple(
                Call(c.station, c.arrival + departure, c.departure + departure) for c in self.patterns[line, direction]
            ),
        )
