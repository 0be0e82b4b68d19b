#!/usr/bin/env python3
"""Permissions of outputs, and hosts that refuse system calls."""
import ctypes
import errno
import json
import os
import stat
import struct
import unittest
from collections.abc import Callable
from typing import NamedTuple

import pictures as p
from command import CommandTest, files, read, write

JPEG = p.photo()
PNM = p.djpeg(JPEG)
ACCESS, DEFAULT = "system.posix_acl_access", "system.posix_acl_default"
PR_SET_SECCOMP = 22


class Refusal(NamedTuple):
    """`call` fails with `error` if the `mask` bits of that argument equal `value`."""
    call: str
    error: int
    argument: int = 0
    mask: int = 0
    value: int = 0


def host(*refusals: Refusal) -> Callable[[], None]:
    """A preexec_fn that puts the command under a seccomp filter."""
    def install() -> None:
        allow, fail, masked_equal = 0x7FFF0000, 0x50000, 7
        seccomp = ctypes.CDLL("libseccomp.so.2")
        seccomp.seccomp_init.restype = ctypes.c_void_p
        context = ctypes.c_void_p(seccomp.seccomp_init(allow))
        for call, error, argument, mask, value in refusals:
            number = seccomp.seccomp_syscall_resolve_name(call.encode())
            condition = struct.pack("IIQQ", argument, masked_equal, mask, value)
            assert seccomp.seccomp_rule_add_array(context, fail | error, number, 1, condition) == 0
        assert seccomp.seccomp_load(context) == 0
    return install


NO_TMPFILE = Refusal("openat", errno.EOPNOTSUPP, 2, os.O_TMPFILE, os.O_TMPFILE)
FILE_SYSTEMS: dict[str, list[Refusal]] = {
    "local": [],
    "no links": [Refusal("linkat", errno.EPERM)],
    "no O_TMPFILE": [NO_TMPFILE],
    # An open file keeps a name when it is unlinked, so it can be linked again.
    "NFS": [NO_TMPFILE, Refusal("unlink", 0), Refusal("unlinkat", 0)],
}


def acl(text: str) -> bytes:
    """Packs entries such as "u:6 U:4 g:0 m:4 o:0". U and G name the current user and group."""
    tags = {"u": 1, "U": 2, "g": 4, "G": 8, "m": 16, "o": 32}
    ids = {"U": os.getuid(), "G": os.getgid()}
    return struct.pack("<I", 2) + b"".join(
        struct.pack("<HHI", tags[entry[0]], int(entry[2]), ids.get(entry[0], 2 ** 32 - 1))
        for entry in text.split())


def access(path: str) -> tuple[int, bytes]:
    has_acl = ACCESS in os.listxattr(path)
    return stat.S_IMODE(os.stat(path).st_mode), os.getxattr(path, ACCESS) if has_acl else b""


class AccessTest(CommandTest):
    def decode_to(self, path: str, *refusals: Refusal) -> None:
        self.sluice("decode", "-", "-o", path, data=JPEG, umask=0o027, preexec_fn=host(*refusals))
        self.assertEqual(read(path), PNM)

    def set_acl(self, path: str, name: str, text: str) -> None:
        try:
            os.setxattr(path, name, acl(text))
        except OSError as error:
            if error.errno != errno.EOPNOTSUPP:
                raise
            self.skipTest("the file system has no ACLs")

    def old_file(self, text: str, owner: int = -1, group: int = -1) -> str:
        self.set_acl(write("old", b"old"), ACCESS, text)
        try:
            os.chown("old", owner, group)
        except OSError:
            self.skipTest("files cannot be given away")
        return "old"

    def test_modes_on_every_file_system(self) -> None:
        for name, refusals in FILE_SYSTEMS.items():
            self.decode_to(name, *refusals)
            self.assertEqual(access(name), (0o640, b""), name)
            os.chmod(name, 0o604)
            self.decode_to(name, *refusals)
            self.assertEqual(access(name), (0o604, b""), name)

    def test_an_acl_is_kept(self) -> None:
        text = "u:6 U:6 g:0 m:6 o:0"
        for name, refusals in FILE_SYSTEMS.items():
            self.decode_to(self.old_file(text), *refusals)
            self.assertEqual(access("old"), (0o660, acl(text)), name)

    def test_a_default_acl_reaches_only_new_files(self) -> None:
        os.chmod(write("old", b"old"), 0o640)
        self.set_acl(".", DEFAULT, "u:7 U:6 g:0 m:7 o:0")
        for name, refusals in FILE_SYSTEMS.items():
            self.decode_to("old", *refusals)
            self.assertEqual(access("old"), (0o640, b""), name)
            self.decode_to(name, *refusals)
            self.assertEqual(access(name), (0o660, acl("u:6 U:6 g:0 m:6 o:0")), name)

    def test_a_batch_output_takes_after_its_own_folder(self) -> None:
        write("in/private/a.jpg", JPEG)
        os.makedirs("out/private")
        self.set_acl("out", DEFAULT, "u:7 U:6 g:7 m:7 o:7")
        self.sluice("sanitize", "in", "--out-dir", "out", umask=0o077)
        self.assertEqual(access("out/private/a.jpg"), (0o600, b""))

    def test_nobody_gains_if_the_acl_cannot_be_set(self) -> None:
        for text, mode in [("u:6 U:6 g:4 m:6 o:0", 0o640), ("u:6 U:0 g:4 m:4 o:4", 0o600),
                           ("u:6 g:6 G:0 m:4 o:4", 0o640)]:
            self.decode_to(self.old_file(text), Refusal("fsetxattr", errno.EINVAL))
            self.assertEqual(access("old"), (mode, b""), text)

    def test_the_owner_and_group_are_kept(self) -> None:
        for name, refusals in FILE_SYSTEMS.items():
            self.decode_to(self.old_file("u:4 g:6 o:0", 1234, 5678), *refusals)
            status = os.stat("old")
            self.assertEqual((status.st_uid, status.st_gid, access("old")),
                             (1234, 5678, (0o460, b"")), name)

    def test_nobody_gains_if_the_owner_or_group_is_lost(self) -> None:
        for owner, group, text, expected in [
                (-1, 5678, "u:6 g:6 o:4", (0o644, b"")),
                (-1, 5678, "u:6 g:0 o:4", (0o600, b"")),
                (-1, 5678, "u:6 U:6 g:6 G:0 m:6 o:4", (0o664, acl("u:6 U:6 g:0 G:0 m:6 o:4"))),
                (1234, -1, "u:6 g:7 o:5", (0o664, b""))]:
            self.decode_to(self.old_file(text, owner, group), Refusal("fchown", errno.EPERM))
            self.assertEqual(access("old"), expected, text)

    def test_a_file_that_would_be_too_open_is_not_put_in_place(self) -> None:
        os.chmod(write("old", b"old"), 0o600)
        self.sluice("decode", "-", "-o", "old", data=JPEG, umask=0, code=2,
                    preexec_fn=host(Refusal("fchmod", errno.EPERM)))
        self.assertEqual((files(), read("old")), (["old"], b"old"))

    def test_a_file_appears_only_once_it_is_synced(self) -> None:
        failing_disk = [Refusal("fsync", errno.EIO), Refusal("fdatasync", errno.EIO)]
        for name in ["local", "no links", "no O_TMPFILE"]:
            result = self.sluice("decode", "-", "-o", "new", data=JPEG, code=2,
                                 preexec_fn=host(*failing_disk, *FILE_SYSTEMS[name]))
            self.assertIn(b"cannot write new: Input/output error", result.stderr)
            self.assertEqual(files(), [], name)
        self.decode_to("new", Refusal("fsync", errno.EINVAL))


def without_seccomp(error: int) -> Callable[[], None]:
    return host(Refusal("seccomp", error), Refusal("prctl", error, 0, 0xFF, PR_SET_SECCOMP))


class NoSeccompTest(CommandTest):
    def setUp(self) -> None:
        super().setUp()
        write("a", JPEG)
        write("b", JPEG)

    def test_the_true_error_is_given_once(self) -> None:
        for words in ["decode a -o -", "decode a -o out", "info a", "check a b", "sanitize a -o -",
                      "sanitize a -o out", "sanitize a b --out-dir clean --jobs 2",
                      "convert a -o out.tif"]:
            for error in [errno.EPERM, errno.ENOSYS, errno.EINVAL]:
                result = self.sluice(*words.split(), code=2, preexec_fn=without_seccomp(error))
                self.assertEqual(result.stderr.decode(),
                                 f"sluice: error: cannot enter the sandbox: {os.strerror(error)}; "
                                 "--no-sandbox does without it [sandbox-failed]\n", words)
                self.assertEqual(files(), ["a", "b"])

    def test_each_file_has_it_in_its_json(self) -> None:
        for words, names in [("check a b --json", "ab"), ("sanitize a b --out-dir clean", "ab"),
                             ("sanitize a -o out --report -", "a"), ("info a --json", "a")]:
            result = self.sluice(*words.split(), code=2, preexec_fn=without_seccomp(errno.EPERM))
            lines = [json.loads(line) for line in result.stdout.splitlines()]
            self.assertEqual([(line["file"], line["status"]) for line in lines],
                             [(name, "error") for name in names])
            for line in lines:
                self.assertEqual(line["error"]["code"], "sandbox-failed")
                self.assertRegex(line["error"]["message"], "not permitted; --no-sandbox")

    def test_the_advice_works(self) -> None:
        self.sluice("decode", "a", "-o", "out", "--no-sandbox",
                    preexec_fn=without_seccomp(errno.EPERM))
        self.assertEqual(read("out"), PNM)


if __name__ == "__main__":
    unittest.main()
