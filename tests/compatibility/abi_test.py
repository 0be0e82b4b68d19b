"""The binary interface of the C API.

The installed library has no debug information, so abidiff sees only its symbols. The types come
from a probe library, made from the headers, with a variable for each function, struct and constant.

abidiff can be told to ignore a struct that has grown, but then it ignores every other change to
that struct too. So the appended members are cut from today's headers before the probe is made, and
the compiler checks that they start behind the release's struct, padding included.
"""
import re
from pathlib import Path

from versions import RELEASE, RELEASE_SOURCE, TODAY, FolderTest, output, run

STRUCT = re.compile(r"typedef struct (sluice_\w+) \{(.*?)\} \1;", re.S)
TARGETS = ["x86_64-linux-gnu", "aarch64-linux-gnu", "i386-linux-gnu", "armv7-linux-gnueabihf"]
INCLUDES = "#include <stddef.h>\n#include <stdint.h>\n"


def declarations(prefix: Path) -> str:
    """The headers, preprocessed, without the system's."""
    for name in ["stddef.h", "stdint.h"]:
        Path(name).touch()
    return output("clang-19", "-E", "-P", "-nostdinc", "-isystem", ".", "-I", prefix / "include",
                  prefix / "include/sluice/sluice.h")


def members(header: str) -> dict[str, list[str]]:
    return {name: body.split(";")[:-1] for name, body in STRUCT.findall(header)}


def member_name(declaration: str) -> str:
    return str(re.findall(r"(\w+)(?:\)\(|\[|$)", declaration)[0])


def functions(header: str) -> list[str]:
    return sorted(set(re.findall(r"\b(sluice_\w+)\(", header)))


def build_library(name: str, source: str, *flags: str) -> Path:
    Path(f"{name}.c").write_text(source)
    output("gcc", "-shared", "-fPIC", f"{name}.c", "-o", f"{name}.so", *flags)
    return Path(f"{name}.so")


def build_probe(name: str, header: str) -> Path:
    lines = [f"__typeof__({each})* function_{each};" for each in functions(header)]
    lines += [f"{each} struct_{each};" for each in members(header)]
    lines += [f"enum of_{each} {{ value_{each} = {each} }} constant_{each};"
              for each in sorted(set(re.findall(r"\bSLUICE_\w+", header)))]
    return build_library(name, INCLUDES + header + "\n".join(lines), "-g")


def abidiff(old: Path, new: Path) -> str:
    """The report, if anything has changed but for additions."""
    result = run("abidiff", "--no-default-suppression", "--no-added-syms", "--harmless", old, new)
    # The two low bits stand for abidiff's own errors.
    assert result.returncode & 3 == 0, result.stderr
    return result.stdout.decode() if result.returncode else ""


def type_changes(old: str, new: str) -> str:
    released = members(old)

    def cut(match: re.Match[str]) -> str:
        name = match[1]
        if name not in released:
            return match[0]
        kept = match[2].split(";")[:-1][:len(released[name])]
        return f"typedef struct {name} {{{';'.join(kept)};}} {name};"
    return abidiff(build_probe("old", old), build_probe("new", STRUCT.sub(cut, new)))


def layout_changes(old: str, new: str) -> str:
    """The compiler's complaints, on each target."""
    rules = []
    for struct, released in members(old).items():
        names = [member_name(each) for each in released]
        rules += [f"offsetof({struct}, {name}) == offsetof(old_{struct}, {name})" for name in names]
        rules += [f"offsetof({struct}, {name}) >= sizeof(old_{struct})"
                  for name in map(member_name, members(new).get(struct, []))
                  if name not in names and not name.startswith("reserved")]
    source = INCLUDES + re.sub(r"\b(?=sluice_|SLUICE_)", "old_", old) + new
    source += "".join(f'_Static_assert({rule}, "");\n' for rule in rules)
    return "".join(run("clang-19", "-target", target, "-ffreestanding", "-fsyntax-only", "-xc", "-",
                       data=source.encode()).stderr.decode() for target in TARGETS)


class AbiTest(FolderTest):
    def setUp(self) -> None:
        super().setUp()
        self.released = declarations(RELEASE)

    def edited(self, *edits: tuple[str, str]) -> str:
        header = self.released
        for old, new in edits:
            self.assertIn(old, header)
            header = header.replace(old, new, 1)
        return header

    def test_the_headers_have_only_additions(self) -> None:
        self.assertEqual(type_changes(self.released, declarations(TODAY)), "")
        self.assertEqual(layout_changes(self.released, declarations(TODAY)), "")

    def test_the_library_has_only_additions(self) -> None:
        self.assertEqual(abidiff(RELEASE / "lib/libsluice.so", TODAY / "lib/libsluice.so"), "")

    def test_additions_pass_and_do_not_hide_a_break(self) -> None:
        additions = [("} sluice_options;", "uint64_t more; } sluice_options;"),
                     ("SLUICE_MISUSE = 6", "SLUICE_MISUSE = 6, SLUICE_MORE = 7"),
                     ("typedef uint32_t", "int sluice_more(void); typedef uint32_t")]
        self.assertEqual(type_changes(self.released, self.edited(*additions)), "")
        self.assertEqual(layout_changes(self.released, self.edited(*additions)), "")
        for named, old, new in [
                ("strict", "uint32_t strict;\n  uint32_t page;", "uint32_t page; uint32_t strict;"),
                ("max_work", "uint64_t max_work;", "double max_work;"),
                ("SLUICE_LIMIT", "SLUICE_LIMIT = 3", "SLUICE_LIMIT = 9"),
                ("sluice_version", "const char* sluice_version(void);", ""),
                ("on_height", "(void* user, uint32_t height)", "(void* user, uint64_t height)")]:
            header = self.edited(*additions, (old, new))
            self.assertIn(named, type_changes(self.released, header))

    def test_a_member_in_the_padding_is_a_break(self) -> None:
        # The options end in padding only on 32-bit ARM.
        for struct in ["sluice_image", "sluice_options"]:
            header = self.edited((f"}} {struct};", f"uint32_t more; }} {struct};"))
            self.assertIn(f"offsetof({struct}, more)", layout_changes(self.released, header))

    def test_a_missing_symbol_is_a_break(self) -> None:
        missing, *others = functions(self.released)
        library = build_library("fewer", "".join(f"void {name}(void) {{}}" for name in others),
                                "-Wl,-soname,libsluice.so.0",
                                f"-Wl,--version-script={RELEASE_SOURCE}/bindings/c/exports.lds")
        self.assertRegex(abidiff(RELEASE / "lib/libsluice.so", library),
                         rf"1 Removed function symbol[^\n]*\s+\[D\] {missing}")
