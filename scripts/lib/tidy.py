#!/usr/bin/env python3
"""Runs clang-tidy on the given files, from the project's root.

Most of clang-tidy's time goes into the system headers, once for each translation unit. So the
sources of a whole tree of folders are joined into one unit. They are pasted, not included, because
some checks look only at the main file. A unit whose sources clash is split until it compiles,
which the compiler finds out in a fraction of clang-tidy's time.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from pathlib import Path

TIDY = ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy"]
FLAGS = ["-I.", *(f"-I{folder}" for folder in sorted(Path().glob("*/include")))]


def stands_alone(source: Path) -> bool:
    """Whether the source is C, a program, or includes itself once for each CPU target."""
    return source.suffix == ".c" or bool(
        re.search(r"^int main\(|foreach_target\.h", source.read_text(), re.MULTILINE))


def tree_of(file: Path) -> Path:
    """The folder whose sources are joined: a top one, or one of the large ones below."""
    large = file.parts[:2] in (("decoder", "codec"), ("decoder", "container"), ("tests", "support"))
    return Path(*file.parts[:2 if large else 1])


def group(files: list[Path]) -> list[list[Path]]:
    """The units to check. A header is checked through what includes it."""
    text = "".join(file.read_text() for file in files)
    included = {Path(name) for name in re.findall(r'^#include ["<](.+)[">]', text, re.MULTILINE)}
    units: dict[Path, list[Path]] = defaultdict(list)
    for file in sorted(files, key=lambda file: file.parent):
        if file.suffix != ".h":
            units[file if stands_alone(file) else tree_of(file)].append(file)
        elif not {file, Path(*file.parts[2:])} & included:
            units[file].append(file)
    return list(units.values())


def flags_for(file: Path) -> list[str]:
    return [*(["-std=c99"] if file.suffix == ".c" else ["-xc++", "-std=c++20"]), *FLAGS]


@contextmanager
def joined(unit: list[Path]) -> Iterator[Path]:
    if len(unit) == 1:
        yield unit[0]
        return
    with tempfile.TemporaryDirectory() as folder:
        file = Path(folder, "joined.cc")
        file.write_text("\n".join(part.read_text() for part in unit))
        yield file


def split_until_sound(unit: list[Path]) -> list[list[Path]]:
    if len(unit) == 1:
        return [unit]
    with joined(unit) as file:
        command = ["clang++-19", "-fsyntax-only", "-Wfatal-errors", *flags_for(file), str(file)]
        if subprocess.run(command, capture_output=True, check=False).returncode == 0:
            return [unit]
    # The sources of one folder are built as one unit, so they seldom clash.
    places = range(1, len(unit))
    borders = [place for place in places if unit[place].parent != unit[place - 1].parent]
    cut = min(borders or places, key=lambda place: abs(2 * place - len(unit)))
    return split_until_sound(unit[:cut]) + split_until_sound(unit[cut:])


def check(unit: list[Path]) -> bool:
    with joined(unit) as file:
        result = subprocess.run([*TIDY, str(file), "--", *flags_for(file)],
                                capture_output=True, text=True, check=False)
    if result.returncode != 0:
        places = [f"{part}:{number}" for part in unit
                  for number, _ in enumerate(part.read_text().split("\n"), 1)]
        print(re.sub(rf"{re.escape(str(file))}:(\d+)", lambda match: places[int(match[1]) - 1],
                     result.stdout or result.stderr), flush=True)
    return result.returncode == 0


def main() -> int:
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        trees = pool.map(split_until_sound, group([Path(name) for name in sys.argv[1:]]))
        # The largest go first, so that the cores finish together.
        units = sorted((unit for tree in trees for unit in tree),
                       key=lambda unit: -sum(file.stat().st_size for file in unit))
        return 0 if all(list(pool.map(check, units))) else 1


if __name__ == "__main__":
    sys.exit(main())
