"""Programs that were written for the release, on today's libraries."""
import os
import re
from pathlib import Path

from versions import CORPUS, RELEASE, RELEASE_SOURCE, TODAY, FolderTest, output

PHOTO = CORPUS / "sample.jpg"
EXAMPLES = RELEASE_SOURCE / "examples"
CLIENT = Path(__file__).resolve().with_name("every_struct.c")
ON_TODAYS_LIBRARY = {**os.environ, "LD_LIBRARY_PATH": str(TODAY / "lib")}


def build(source: Path, prefix: Path) -> None:
    flags = output("pkg-config", "--cflags", "--libs", "sluice",
                   env={**os.environ, "PKG_CONFIG_LIBDIR": str(prefix / "lib/pkgconfig")})
    compiler = ["gcc", "-std=c99", "-pedantic"] if source.suffix == ".c" else ["g++", "-std=c++20"]
    output(*compiler, "-Wall", "-Wextra", "-Werror", source, *flags.split(), "-o", source.stem)


class ProgramsTest(FolderTest):
    def check_examples(self) -> None:
        output(RELEASE_SOURCE / "tests/packaging/check_examples.sh", ".", PHOTO,
               env=ON_TODAYS_LIBRARY)

    def build_for_the_release(self, source: Path) -> None:
        build(source, RELEASE)
        self.assertIn(f"{TODAY}/lib/libsluice.so.0",
                      output("ldd", source.stem, env=ON_TODAYS_LIBRARY))

    def test_the_examples_work_rebuilt_and_as_old_binaries(self) -> None:
        for source in [*EXAMPLES.glob("*.c"), *EXAMPLES.glob("*.cc")]:
            build(source, TODAY)
        self.check_examples()
        for source in EXAMPLES.glob("*.c"):
            self.build_for_the_release(source)
        self.check_examples()

    def test_the_readme_program(self) -> None:
        readme = (RELEASE_SOURCE / "README.md").read_text()
        [program] = re.findall(r"```cpp\n(.*?)```", readme, re.S)
        Path("readme.cc").write_text(program)
        build(Path("readme.cc"), TODAY)
        for size, expected in [(None, "240 rows\n"), (4000, "240 rows, damaged\n")]:
            self.assertEqual(output("./readme", data=PHOTO.read_bytes()[:size],
                                    env=ON_TODAYS_LIBRARY), expected)

    def test_nothing_behind_an_old_binarys_structs_is_touched(self) -> None:
        self.build_for_the_release(CLIENT)
        output("./every_struct", data=PHOTO.read_bytes(), env=ON_TODAYS_LIBRARY)
