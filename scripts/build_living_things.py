"""Rebuild sample_data/living_things.txt from WordNet 3.0.

apt-get install wordnet-base
python -m scripts.build_living_things [/usr/share/wordnet/data.noun]
"""

import argparse
from pathlib import Path

TARGET = Path(__file__).resolve().parents[1] / "sample_data" / "living_things.txt"
LIVING_THING = "00004258"
# An offset is a byte position, so a rebuilt database can shift it. Wordnets of other languages
# use Princeton's 3.0 offsets; these three span the file.
LANDMARKS = {LIVING_THING: "living_thing", "02084071": "dog", "15300051": "9/11"}


def read_database(path: Path) -> tuple[list[str], dict[str, list[str]]]:
    """The licence notice, and the fields of each noun synset by offset (see `man wndb`)."""
    notice, synsets = [], {}
    for line in path.read_text(encoding="ascii").splitlines():
        if line.startswith(" "):
            notice.append(" ".join(line.split()[1:]))
        else:
            fields = line.partition("|")[0].split()
            synsets[fields[0]] = fields
    return notice, synsets


def hyponyms(fields: list[str]) -> list[str]:
    pointers = fields[5 + 2 * int(fields[3], 16) :]
    # "~" is a kind of; "~i", an instance such as a named person, is left out.
    return [pointers[i + 1] for i in range(0, len(pointers), 4) if pointers[i] == "~"]


def main() -> None:
    parser = argparse.ArgumentParser(description="Rebuild the list of living-thing synsets.")
    parser.add_argument("database", nargs="?", type=Path, default="/usr/share/wordnet/data.noun")
    notice, synsets = read_database(parser.parse_args().database)
    for offset, word in LANDMARKS.items():
        if offset not in synsets or synsets[offset][4] != word:
            raise SystemExit(f"not the offsets of WordNet 3.0: {word} is not at {offset}")

    living, unvisited = set(), [LIVING_THING]
    while unvisited:
        living.add(offset := unvisited.pop())
        unvisited += [kind for kind in hyponyms(synsets[offset]) if kind not in living]

    header = ["Offsets of living_thing.n.01 and all its hyponyms in WordNet 3.0.", "", *notice]
    lines = [f"# {line}".rstrip() for line in header] + sorted(living)
    TARGET.write_text("\n".join(lines) + "\n", encoding="ascii", newline="\n")
    print(f"{len(living):,} synsets written to {TARGET}")


if __name__ == "__main__":
    main()
