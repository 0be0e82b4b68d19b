#!/usr/bin/env python3
"""Builds a program for WebAssembly or arm64, from the project's root.

The sources of a folder are compiled as one unit, which is several times faster than one by one.
Objects stay in .cache/cross, and are made again when a file that went into them changes.
"""
import argparse
import functools
import hashlib
import os
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

COMPILER = "clang++-19"
TARGETS = {
    "wasm32": ["--target=wasm32-wasi", "-msimd128", "-mbulk-memory"],
    "arm64": ["--target=aarch64-linux-gnu"],
}
# As in bazel/defs.bzl, but for the warnings.
COMPILE_FLAGS = [
    "-std=c++20", "-O2", "-DNDEBUG", "-fno-exceptions", "-ffp-contract=off",
    "-ftrivial-auto-var-init=zero", "-D_GLIBCXX_ASSERTIONS",
    "-D_LIBCPP_HARDENING_MODE=_LIBCPP_HARDENING_MODE_FAST",
    # A 64-bit size or offset must not be cut silently where size_t has 32 bits.
    "-Werror=shorten-64-to-32",
    "-I.", "-Idecoder/include", "-Irewrite/include",
]
LINK_FLAGS = {
    # With the stack lowest in memory, an overflow traps and cannot reach the data.
    "wasm32": ["-Wl,--stack-first,-z,stack-size=1048576,--max-memory=4294967296,--strip-all"],
    "arm64": ["-static", "-fuse-ld=lld-19"],
}
# The other choice of formats, which would clash with decoder/formats_all.cc.
LEFT_OUT = Path("decoder/web")
HIGHWAY = Path("/usr/include/hwy")


def find_units(path: Path) -> list[list[Path]]:
    """The sources at or under `path`, in the groups that are compiled together."""
    if not path.is_dir():
        return [[path]]
    units: dict[Path, list[Path]] = {}
    for source in sorted(path.rglob("*.cc")):
        if source.parent != LEFT_OUT:
            alone = "foreach_target.h" in source.read_text()
            units.setdefault(source if alone else source.parent, []).append(source)
    return list(units.values())


@functools.cache
def file_digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest() if path.exists() else "missing"


def fingerprint(command: list[str], dependencies: Path) -> str:
    """Changes with the command, and with each file that the compiler said it read."""
    names = dependencies.read_text().replace("\\\n", " ").split()[1:]
    return "\n".join(command + [file_digest(Path(name)) for name in names])


class Builder:
    def __init__(self, target: str) -> None:
        self.driver = [COMPILER, *TARGETS[target]]
        self.cache = Path(".cache/cross", target)
        # The host's other headers must stay out of reach.
        self.include = self.cache / "include"
        self.include.mkdir(parents=True, exist_ok=True)
        if not (self.include / "hwy").is_symlink():
            (self.include / "hwy").symlink_to(HIGHWAY)

    def compile(self, unit: list[Path]) -> Path:
        text = "".join(f'#include "{source}"\n' for source in unit)
        name = f"{unit[0].parent.name}-{hashlib.sha256(text.encode()).hexdigest()[:12]}"
        result, dependencies, stamp = (self.cache / f"{name}.{end}" for end in ("o", "d", "stamp"))
        command = [*self.driver, *COMPILE_FLAGS, "-isystem", str(self.include), "-MD", "-MF",
                   str(dependencies), "-c", "-xc++", "-", "-o", str(result)]
        if stamp.exists() and stamp.read_text() == fingerprint(command, dependencies):
            return result
        stamp.unlink(missing_ok=True)
        subprocess.run(command, input=text, text=True, check=True)
        stamp.write_text(fingerprint(command, dependencies))
        return result

    def compile_or_split(self, unit: list[Path]) -> list[Path]:
        try:
            return [self.compile(unit)]
        except subprocess.CalledProcessError:
            if len(unit) == 1:
                raise
        print(f"note: compiling {unit[0].parent} file by file, in case names clash", flush=True)
        return [self.compile([source]) for source in unit]


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("target", choices=TARGETS)
    parser.add_argument("output", type=Path)
    parser.add_argument("sources", type=Path, nargs="+", help="files, or folders of them")
    parser.add_argument("--link-flag", action="append", default=[])
    arguments = parser.parse_args()

    builder = Builder(arguments.target)
    units = [unit for path in arguments.sources for unit in find_units(path)]
    units.sort(key=lambda unit: -sum(source.stat().st_size for source in unit))
    try:
        with ThreadPoolExecutor(len(os.sched_getaffinity(0))) as pool:
            objects = [str(file) for part in pool.map(builder.compile_or_split, units)
                       for file in part]
        subprocess.run([*builder.driver, *LINK_FLAGS[arguments.target], *arguments.link_flag,
                        *objects, "-o", str(arguments.output)], check=True)
    except subprocess.CalledProcessError:
        print(f"cannot build {arguments.output}", file=sys.stderr)
        return 1
    return 0


if __name__ == "__main__":
    sys.exit(main())
