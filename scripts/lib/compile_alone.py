#!/usr/bin/env python3
"""Compiles each C++ source and header on its own, or those under the paths given.

The joined build (bazel/defs.bzl) lets a source lean on the includes and the file-local names of
the sources before it. Such a source fails to parse alone, so no code is generated here. Most of
the remaining time goes into system headers. A few common sets of them are precompiled, and a
file gets such a set only if it includes all of it anyway.
"""
import functools
import os
import re
import subprocess
import sys
import tempfile
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

FOLDERS = [Path(), *sorted(Path().glob("*/include"))]
COMPILER = ["clang++-19", "-std=c++20", "-Wall", "-Wextra", "-Werror",
            *(f"-I{folder}" for folder in FOLDERS)]
# The system headers that these files reach are the common sets.
COMMON = ["decoder/base/context.h", "decoder/base/byte_reader.h", "decoder/base/memory.h",
          "decoder/include/sluice/decoder.h", "decoder/include/sluice/status.h"]


@functools.cache
def includes(file: Path) -> list[str]:
    return re.findall(r'^#include ["<](.+)[">]', file.read_text(), re.MULTILINE)


def system_headers(file: Path) -> frozenset[str]:
    """What the file includes from outside the project, directly or not."""
    found, pending, seen = set(), [file], {file}
    while pending:
        for name in includes(pending.pop()):
            own = next((folder / name for folder in FOLDERS if (folder / name).is_file()), None)
            if own is None:
                found.add(name)
            elif own not in seen:
                seen.add(own)
                pending.append(own)
    return frozenset(found)


def needs_check(file: Path) -> bool:
    # Highway includes the -inl.h files inside a namespace, once for each CPU target.
    if file.suffix not in (".cc", ".h") or not file.is_file() or file.name.endswith("-inl.h"):
        return False
    # A header is proved by its source, if that includes it before anything else.
    source = file.with_suffix(".cc")
    return file == source or not source.is_file() or includes(source)[:1] != [str(file)]


def precompile(headers: frozenset[str], output: Path) -> Path:
    source = output.with_suffix(".h")
    source.write_text("".join(f"#include <{name}>\n" for name in sorted(headers)))
    subprocess.run([*COMPILER, "-xc++-header", "-fpch-instantiate-templates", str(source),
                    "-o", str(output)], check=True)
    return output


def compiles(precompiled: dict[frozenset[str], Path], file: Path) -> bool:
    reached = system_headers(file)
    usable = [["-include-pch", str(path)] for headers, path in precompiled.items()
              if headers <= reached]
    language = "-xc++-header" if file.suffix == ".h" else "-xc++"
    command = [*COMPILER, *next(iter(usable), []), "-fsyntax-only", language, str(file)]
    return subprocess.run(command, check=False).returncode == 0


def main() -> int:
    listed = subprocess.check_output(
        ["git", "ls-files", "--cached", "--others", "--exclude-standard", "--", *sys.argv[1:]],
        text=True)
    files = [file for file in map(Path, listed.splitlines()) if needs_check(file)]
    # The costliest set comes first.
    sets = [frozenset(["gtest/gtest.h"]),
            *sorted({system_headers(Path(name)) for name in COMMON}, key=len, reverse=True)]
    with tempfile.TemporaryDirectory() as folder:
        precompiled = {headers: precompile(headers, Path(folder, f"{index}.pch"))
                       for index, headers in enumerate(sets)}
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            return 0 if all(list(pool.map(functools.partial(compiles, precompiled), files))) else 1


if __name__ == "__main__":
    sys.exit(main())
