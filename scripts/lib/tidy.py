#!/usr/bin/env python3
"""Runs clang-tidy on the given files, from the project's root.

Most of clang-tidy's time goes into the system headers, once for each translation unit. So the
sources of a directory are joined into one unit. They are pasted, not included, because some
checks look only at the main file. A unit whose sources clash is split until it compiles.
"""
import os
import re
import subprocess
import sys
import tempfile
from collections import defaultdict
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

TIDY = ["clang-tidy-19", "--quiet", "--config-file=.clang-tidy"]
FLAGS = ["-I.", *(f"-I{folder}" for folder in sorted(Path().glob("*/include")))]


def stands_alone(source: Path) -> bool:
    """Whether the source is C, a program, or includes itself once for each CPU target."""
    return source.suffix == ".c" or bool(
        re.search(r"^int main\(|foreach_target\.h", source.read_text(), re.MULTILINE))


def group(files: list[Path]) -> list[list[Path]]:
    """The units to check, largest first. A header is checked through what includes it."""
    text = "".join(file.read_text() for file in files)
    included = {Path(name) for name in re.findall(r'^#include ["<](.+)[">]', text, re.MULTILINE)}
    units: dict[Path, list[Path]] = defaultdict(list)
    for file in files:
        if file.suffix != ".h":
            units[file if stands_alone(file) else file.parent].append(file)
        elif not {file, Path(*file.parts[2:])} & included:
            units[file].append(file)
    return sorted(units.values(), key=lambda unit: -sum(file.stat().st_size for file in unit))


def tidy(file: Path) -> tuple[bool, str]:
    language = ["-std=c99"] if file.suffix == ".c" else ["-xc++", "-std=c++20"]
    result = subprocess.run([*TIDY, str(file), "--", *language, *FLAGS],
                            capture_output=True, text=True, check=False)
    return result.returncode == 0, result.stdout or result.stderr


def tidy_joined(unit: list[Path]) -> tuple[bool, str]:
    lines = [(f"{file}:{number}", line) for file in unit
             for number, line in enumerate(file.read_text().split("\n"), 1)]
    with tempfile.TemporaryDirectory() as folder:
        joined = Path(folder, "joined.cc")
        joined.write_text("\n".join(line for _, line in lines))
        clean, report = tidy(joined)
    return clean, re.sub(rf"{re.escape(str(joined))}:(\d+)",
                         lambda match: lines[int(match[1]) - 1][0], report)


def check(unit: list[Path]) -> bool:
    clean, report = tidy(unit[0]) if len(unit) == 1 else tidy_joined(unit)
    if len(unit) > 1 and (clash := re.search(r".*\[clang-diagnostic-error\]", report)):
        print(f"note: checking {unit[0].parent} in parts, which is slower: {clash[0]}", flush=True)
        middle = len(unit) // 2
        return all([check(unit[:middle]), check(unit[middle:])])
    if not clean:
        print(report, flush=True)
    return clean


def main() -> int:
    units = group([Path(name) for name in sys.argv[1:]])
    with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
        return 0 if all(list(pool.map(check, units))) else 1


if __name__ == "__main__":
    sys.exit(main())
