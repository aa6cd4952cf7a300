"""The release's scenarios still run, and its results can be merged, repeated and gone on with."""

import csv
import json
import shutil
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from .builds import Build
from .claims import key_paths, ok, require, require_kept, wait_for

POINTS = ("agreement", "--set", "scheme=[simple, fuzzy]", "--set", "duration=2m")
SWEEP = (*POINTS, "--set", "replications=2")
TABLES = "results.csv", "summary.csv"
# A scheme's figures may change as it is mended. What a seed asks for, and what a lone cache then holds, may not.
FIXED_MEASURES = "requests", "hit_ratio", "uplink_bytes"


def check(release: Build, today: Build) -> None:
    old, new = (json.loads(build.read("docs/scenario.schema.json")) for build in (release, today))
    require_kept("scenario keys and their named values", schema_keys(old), schema_keys(new))
    run_built_in_scenarios(release, today)

    for shard in "0/2", "1/2":
        release.run("sim", *SWEEP, "--out", "released", "--shard", shard)
    shutil.copytree("released", "merged")
    release.run("merge", "released")
    today.run("merge", "merged")
    for table in TABLES:
        require(set(cells(f"released/{table}")) <= set(cells(f"merged/{table}")), f"the merged {table} differs")
    ok("the release's shards merge into the same figures")

    shutil.copytree("released", "repeated")
    today.run("sim", "repeated/resolved.yaml", "--out", "repeated")
    require(fixed_figures("repeated") == fixed_figures("released"), "a seed gives other figures for simple")
    ok("its resolved.yaml repeats the experiment in the same folder")

    today.run("sim", *SWEEP, "--out", "current")
    released = [name for name in contents("released") if not name.startswith("shard-")]
    require_kept("result files, with their columns and keys", released, contents("current"))
    resume(release, today)


def schema_keys(schema: Any, path: str = "") -> Iterator[str]:
    """SchemaTest holds each build's schema to the keys that its code reads."""
    if isinstance(schema, list):
        for inner in schema:
            yield from schema_keys(inner, path)
    elif isinstance(schema, dict):
        yield from (f"{path}={value}" for value in schema.get("enum", []))
        for key, inner in schema.get("properties", {}).items():
            yield f"{path}.{key}"
            yield from schema_keys(inner, f"{path}.{key}")
        yield from schema_keys([inner for key, inner in schema.items() if key != "properties"], path)


def run_built_in_scenarios(release: Build, today: Build) -> None:
    """Every point of each is checked as it is read, and the first is run for a short while."""
    release.run("load", "--requests", 200, "--write-trace", "trace.csv")
    rows = (f"{trip},{second},{10 * second},{trip}\n" for trip in range(4) for second in range(0, 100, 5))
    Path("trips.csv").write_text("id,time,x,y\n" + "".join(rows))
    inputs = {
        "web-log": ["traffic.trace=trace.csv"],
        "pushing-trips": ["topology.file=trips.csv", "clients.trips=4", "clients.start-within=10s"],
    }
    files = sorted(release.checkout.glob("*/src/main/resources/scenarios/*.yaml"))
    require(files, "found no scenarios in the release")
    for file in files:
        changes = ["duration=1m", "warm-up=0", "replications=1", *inputs.get(file.stem, [])]
        today.run("sim", file, *(f"--set={change}" for change in changes), "--out", file.stem, "--shard", "0/1000")
    ok(f"the release's {len(files)} scenario files run")


def resume(release: Build, today: Build) -> None:
    """Runs of two builds are never mixed, so the result must be that of a sweep in one go."""
    journal = Path("resumed/unfinished.jsonl")
    with release.start("sweep", "sim", *POINTS, "--set", "replications=1000", "--out", "resumed"):
        wait_for("the release to finish a run", lambda: journal.exists() and "\n" in journal.read_text())
    today.run("sim", *SWEEP, "--out", "resumed")
    require(set(cells("resumed/results.csv")) == set(cells("current/results.csv")), "the resumed sweep differs")
    require(not journal.exists(), "the release's journal was left behind")
    ok("a sweep that was interrupted under the release is finished")


def rows_of(table: str | Path) -> list[dict[str, str]]:
    with open(table, newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def cells(table: str) -> Iterator[tuple[int, str, str]]:
    return ((n, column, value) for n, row in enumerate(rows_of(table)) for column, value in row.items())


def fixed_figures(folder: str) -> list[str]:
    rows = [row for row in rows_of(f"{folder}/results.csv") if row["scheme"] == "simple"]
    require(rows, f"{folder} has no results for simple")
    return [row[measure] for row in rows for measure in FIXED_MEASURES]


def contents(folder: str) -> Iterator[str]:
    """Which plots are drawn depends on the figures, so only their folder is named."""
    yield from (path.name for path in Path(folder).iterdir())
    for table in TABLES:
        yield from (f"{table} {column}" for column in rows_of(Path(folder, table))[0])
    yield from key_paths(json.loads(Path(folder, "about.json").read_text()), "about.json ")
