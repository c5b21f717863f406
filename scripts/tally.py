#!/usr/bin/python3
"""Add up the test cases of JUnit files: tally.py EXTRA_FAILURES FILE..."""
import sys
from collections import Counter
from pathlib import Path
from xml.etree import ElementTree


def outcome(case: ElementTree.Element) -> str:
    if case.find("failure") is not None or case.find("error") is not None:
        return "failed"
    return "passed" if case.find("skipped") is None else "skipped"


def main() -> None:
    counts: Counter[str] = Counter()
    for path in map(Path, sys.argv[2:]):
        if path.exists():
            counts.update(map(outcome, ElementTree.parse(path).iter("testcase")))
    # A step that broke before its tests ran, or lint, must not read as "0 failed".
    failed = max(counts["failed"], int(sys.argv[1]))
    skipped = f", {counts['skipped']} skipped" if counts["skipped"] else ""
    print(f"{counts['passed']} passed, {failed} failed{skipped}")


if __name__ == "__main__":
    main()
