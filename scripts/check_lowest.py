"""Run the tests on the oldest release of each dependency that pyproject.toml allows.

    python -m scripts.check_lowest [--bound "pyarrow>=16"]... [--keep FOLDER] [PYTEST ARGUMENT]...

Run it with the oldest Python allowed, since old releases have no wheels for newer ones.
"""

import argparse
import re
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

from packaging.requirements import Requirement
from packaging.version import VERSION_PATTERN, Version

from scripts.serving import ROOT, new_environment


def oldest(requirement: Requirement, releases: list[str]) -> str:
    """The requirement, pinned to the first of these releases that meets it."""
    if not any(bound.operator in (">=", "==", "~=") for bound in requirement.specifier):
        raise ValueError(f"{requirement} has no lower bound")
    valid = [Version(r) for r in releases if re.fullmatch(VERSION_PATTERN, r, re.X | re.I)]
    if not (allowed := list(requirement.specifier.filter(valid))):
        raise ValueError(f"no release with a wheel for this Python meets {requirement}")
    return f"{requirement.name}=={min(allowed)}"


def releases_of(name: str) -> list[str]:
    command = [sys.executable, "-m", "pip", "index", "versions", "--only-binary", ":all:", name]
    listing = subprocess.run(command, capture_output=True, encoding="utf-8", check=True).stdout
    return listing.partition("Available versions: ")[2].splitlines()[0].split(", ")


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--bound", action="append", default=[], help="try this, not the declared")
    parser.add_argument("--keep", type=Path, metavar="FOLDER", help="an environment to use again")
    args, for_pytest = parser.parse_known_args()
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    wanted = {r.name: r for r in map(Requirement, [*project["dependencies"], *args.bound])}
    try:
        pins = [
            oldest(requirement, releases_of(name))
            for name, requirement in wanted.items()
            if not requirement.marker or requirement.marker.evaluate()
        ]
    except ValueError as error:
        sys.exit(str(error))
    print("Testing with", *pins, flush=True)
    with tempfile.TemporaryDirectory() as folder:
        python = new_environment(args.keep or Path(folder)) / "python"
        tools = project["optional-dependencies"]["test"]
        for step in (
            ["pip", "install", "-q", "--no-compile", *pins, *tools],
            ["pytest", *for_pytest],
        ):
            if status := subprocess.run([python, "-m", *step], cwd=ROOT).returncode:
                sys.exit(status)


if __name__ == "__main__":
    main()
