"""Runs the fuzzers, one at a time.

A target is a file AREA/fuzz-NAME.c. `AREA/seeds.py NAME FOLDER` writes its seeds, and
AREA/NAME.dict, if there is one, lists its keywords.
"""
import argparse
import os
import re
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

HERE = Path(__file__).resolve().parent
BUILD = HERE.parent.parent / "build/fuzz"
TARGETS = {path.stem.removeprefix("fuzz-"): path.parent
           for path in sorted(HERE.glob("*/fuzz-*.c"))}
SECONDS = {"gif": 30 * 60}
USUAL_SECONDS = 5 * 60
# Enough to hold all that one input frees. With the default, most of the time goes on page faults.
ASAN_OPTIONS = "quarantine_size_mb=16:allocator_release_to_os_interval_ms=-1"


@dataclass
class Outcome:
    passed: bool
    executions: int
    log: Path


def fuzz(name, seconds, folder, seed=0):
    """Keeps the corpus, the log and any finding in `folder`. A seed of 0 is a random one."""
    area, corpus, log = TARGETS[name], folder / "corpus", folder / "log"
    corpus.mkdir(parents=True, exist_ok=True)
    subprocess.run([sys.executable, area / "seeds.py", name, corpus], check=True)
    command = [BUILD / "tests/fuzz" / area.name / f"fuzz-{name}", corpus, f"-seed={seed}",
               f"-max_total_time={seconds}", "-timeout=60", f"-artifact_prefix={folder}/",
               "-print_final_stats=1", *(f"-dict={path}" for path in area.glob(f"{name}.dict"))]
    with log.open("w") as output:
        status = subprocess.call(command, stdout=output, stderr=output,
                                 env={"ASAN_OPTIONS": ASAN_OPTIONS, **os.environ})
    executions = re.search(rb"number_of_executed_units: (\d+)", log.read_bytes())
    return Outcome(status == 0, int(executions[1]) if executions else 0, log)


def log_end(outcome):
    lines = outcome.log.read_text(errors="replace").splitlines()
    return "\n".join([line for line in lines if not re.match(r"#\d+\t", line)][-80:])


def main():
    parser = argparse.ArgumentParser(
        prog="./dev fuzz", description="libFuzzer with ASan and UBSan on each of our parsers.")
    parser.add_argument("targets", nargs="*", metavar="TARGET",
                        help=f"any of {', '.join(TARGETS)} (default: all)")
    parser.add_argument("--seconds", type=int, metavar="N",
                        help="for each target (default: 30 minutes for gif, 5 for the others)")
    arguments = parser.parse_intermixed_args()
    if arguments.seconds is not None and arguments.seconds < 1:
        parser.error("--seconds must be at least 1")
    for name in arguments.targets:
        if name not in TARGETS:
            parser.error(f"no target {name}: there are {', '.join(TARGETS)}")

    passed = True
    for name in arguments.targets or TARGETS:
        seconds = arguments.seconds or SECONDS.get(name, USUAL_SECONDS)
        folder = BUILD / "runs" / name
        print(f"{name}: {seconds} s, with its log and corpus in {folder}", flush=True)
        outcome = fuzz(name, seconds, folder)
        if not outcome.passed:
            print(log_end(outcome))
        print(f"{name}: {outcome.executions:,} executions, "
              f"{'no finding' if outcome.passed else 'A FINDING'}", flush=True)
        passed &= outcome.passed
    sys.exit(0 if passed else 1)


if __name__ == "__main__":
    main()
