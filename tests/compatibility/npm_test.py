"""The exports and type declarations of the npm package."""
import json
import os
import re
from pathlib import Path
from typing import Any

from versions import RELEASE_SOURCE, FolderTest, output, run

RELEASED = RELEASE_SOURCE / "bindings/wasm"
PACKAGE = Path(os.environ["TODAY_NPM_PACKAGE"])

# Assignability is not enough, since it lets an optional member vanish.
COVERS = """
type All<Results> = [Results] extends [true] ? true : false;
type Fits<A, B> = [A] extends [B] ? true : false;
type Kind<T> = T extends string ? string : T extends number ? number : T extends boolean ? boolean
  : T;
type Builtin = ArrayBufferView | AbortSignal;
type Members<Old, New> = All<{
  [Key in keyof Old]-?: Key extends keyof New
    ? All<(undefined extends Old[Key] ? Fits<undefined, New[Key]>
           : undefined extends New[Key] ? false : true)
          | Covers<Exclude<Old[Key], undefined>, Exclude<New[Key], undefined>>>
    : false
}[keyof Old]>;
type Covers<Old, New> =
  [Old] extends [string | number | boolean | null | void | Builtin]
    ? All<Fits<Old, New> | Fits<New, Kind<Old>>>
  : [Old] extends [(...given: infer Given) => infer Result]
    ? [New] extends [(...taken: infer Taken) => infer NewResult]
      ? All<Fits<Given, Taken> | Covers<Awaited<Result>, Awaited<NewResult>>> : false
  : [Old] extends [readonly (infer Item)[]]
    ? [New] extends [readonly (infer NewItem)[]] ? Covers<Item, NewItem> : false
  : [keyof Old] extends [never] ? Fits<Old, New>
  : All<Members<Old, New> | ({} extends Old ? Fits<{}, New> : true)>;
"""


def entry_points(package: Path) -> Any:
    return json.loads((package / "package.json").read_text())["exports"]


def declarations(package: Path) -> str:
    return str((package / entry_points(package)["."]["types"]).read_text())


def exported_names(package: Path) -> set[str]:
    entry = (package / entry_points(package)["."]["default"]).as_uri()
    script = "console.log(...Object.keys(await import(process.argv[1])))"
    return set(output("node", "--input-type=module", "--eval", script, entry).split())


def uncovered(old: str, new: str) -> list[str]:
    """The exports of `old` that `new` does not cover."""
    exports = re.findall(r"^export (\w+) (\w+)", old, re.M)
    lines = []
    for kind, name in exports:
        of = "typeof " if kind == "function" else ""
        lines.append(f"const {name}_: Covers<{of}Old.{name}, {of}New.{name}> = true;")
    Path("old.d.ts").write_text(old)
    Path("new.d.ts").write_text(new)
    lines += ["import type * as Old from './old';", "import type * as New from './new';", COVERS]
    Path("check.ts").write_text("\n".join(lines))
    result = run(PACKAGE / "node_modules/.bin/tsc", "--strict", "--noEmit", "--pretty", "false",
                 "--target", "es2023", "check.ts")
    failed = [int(line) for line in re.findall(rb"^check\.ts\((\d+),", result.stdout, re.M)]
    assert bool(failed) == bool(result.returncode), result.stdout + result.stderr
    assert all(line <= len(exports) for line in failed), result.stdout
    return [exports[line - 1][1] for line in failed]


class NpmTest(FolderTest):
    def test_the_exports_remain(self) -> None:
        self.assertLessEqual(set(entry_points(RELEASED)), set(entry_points(PACKAGE)))
        self.assertIn("decode", exported_names(RELEASED))
        self.assertLessEqual(exported_names(RELEASED), exported_names(PACKAGE))

    def test_the_types_cover_the_releases(self) -> None:
        self.assertEqual(uncovered(declarations(RELEASED), declarations(PACKAGE)), [])

    def test_breaks_are_seen(self) -> None:
        released = edited = declarations(RELEASED)
        breaks = [("Limits", "maxScans?: number;", ""), ("Feature", "| 'fax'", ""),
                  ("Span", "size: number;", "size: string;"),
                  ("Warning", "count: number;", "count?: number;"),
                  ("InfoReport", "tag: number }", "}"),
                  ("Source", "| Blob", ""),
                  ("useModule", "(module: ", "(first: number, module: ")]
        for _, old, new in breaks:
            edited = edited.replace(old, new, 1)
        self.assertLessEqual({name for name, _, _ in breaks}, set(uncovered(released, edited)))
