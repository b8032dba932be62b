"""Outputs, signals and limits."""

import json
import os
import pty
import resource
import shutil
import signal
import stat
import struct
import subprocess
import time

from support import BUILD, DEMO, CommandTest, is_writing

ENDLESS = ["--restarts", "1000000", "--output", "labels.csv", "--json"]

ACL = "system.posix_acl_access"


def acl(owner, guest, group, mask, others):
    """As Linux stores it, with an entry for the user 4321."""
    entries = zip((1, 2, 4, 16, 32), (owner, guest, group, mask, others), (-1, 4321, -1, -1, -1))
    return struct.pack("<I", 2) + b"".join(struct.pack("<HHi", *entry) for entry in entries)


class Output(CommandTest):
    def test_output_never_harms_a_file(self):
        self.write("edges.csv", DEMO.read_text())
        os.link(self.dir / "edges.csv", self.dir / "same.csv")
        self.refused("will not overwrite the input", "detect", "edges.csv", "-o", "same.csv")
        self.refused("two outputs", "detect", DEMO, "-o", "x", "--report", "./x")
        self.refused("cannot write no/x", "detect", "nothing.csv", "-o", "no/x")
        self.write("old.csv", "old")

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000))

        self.refused("cannot write old.csv", "detect", DEMO, "-o", "old.csv", preexec_fn=limit)
        self.assertEqual(self.read("old.csv"), "old")
        self.assertEqual(sorted(os.listdir(self.dir)), ["edges.csv", "old.csv", "same.csv"])
        with open(self.dir / "out", "wb") as out:
            words = ["detect", DEMO, "-o", "-"]
            self.refused("cannot write standard output", *words, stdout=out, preexec_fn=limit)

    def test_a_failed_run_replaces_no_file(self):
        self.write("keep.csv", "old")
        for words in (["detect", DEMO, "--report"], ["track", DEMO, "--changes"],
                      ["simulate", "--truth"]):
            self.refused("cannot write /dev/full", *words, "/dev/full", "-o", "keep.csv")
        with open("/dev/full", "wb") as full:
            for words in ([], ["--json"], ["--report", "-"]):
                words = ["detect", DEMO, "-o", "keep.csv", *words]
                self.refused("cannot write standard output", *words, stdout=full)

        def limit():
            resource.setrlimit(resource.RLIMIT_FSIZE, (20_000, 20_000))

        words = ["detect", DEMO, "-o", "keep.csv", "--graphml", "large"]
        self.refused("cannot write large", *words, preexec_fn=limit)
        self.assertEqual((self.read("keep.csv"), os.listdir(self.dir)), ("old", ["keep.csv"]))

    def test_a_reader_that_has_left_costs_no_file(self):
        reader, writer = os.pipe()
        os.close(reader)
        self.addCleanup(os.close, writer)
        self.run_dhnet("detect", DEMO, "-o", "l.csv", stdout=writer, status=-signal.SIGPIPE)
        self.assertTrue(self.read("l.csv").startswith("type,node,community"))

    def test_a_bind_mounted_file_is_overwritten_once_there_is_room(self):
        def with_mounts(script):
            command = ["unshare", "--map-root-user", "--mount", "sh", "-ec", script, "-"]
            return subprocess.run([*command, BUILD / "dhnet", DEMO], cwd=self.dir, text=True,
                                  capture_output=True)

        for name in ("keep.csv", "mounted"):
            self.write(name, "old")
        self.write("host", "longer than the labels" * 1000)
        bind = "mount --bind host mounted"
        if not shutil.which("unshare") or with_mounts(bind).returncode != 0:
            self.skipTest("this process may not mount")
        done = with_mounts(f'{bind}; "$1" detect "$2" -o mounted')
        self.assertEqual(done.returncode, 0, done.stderr)
        labels = self.run_dhnet("detect", DEMO, "-o", "-").stdout.decode()
        self.assertEqual(self.read("host"), labels)
        done = with_mounts("""mkdir small; mount -t tmpfs -o size=8k none small; echo old >small/f
            mount --bind small/f mounted
            "$1" detect "$2" -o keep.csv --graphml mounted || cat mounted""")
        self.assertIn("cannot write mounted: No space left", done.stderr)
        self.assertEqual((done.stdout, self.read("keep.csv")), ("old\n", "old"))
        self.assertEqual(sorted(os.listdir(self.dir)), ["host", "keep.csv", "mounted", "small"])

    def test_another_users_file_in_a_sticky_directory_is_overwritten(self):
        if os.geteuid() != 0:
            self.skipTest("only root can set the scene")
        shutil.copy(BUILD / "dhnet", self.dir)
        self.write("e.csv", "source,target\na,b\n")
        self.dir.chmod(0o1777)
        (self.dir / self.write("l.csv", "old")).chmod(0o666)
        self.run_dhnet("detect", "e.csv", "-o", "l.csv", program=self.dir / "dhnet", user=1234)
        self.assertEqual(self.read("l.csv"), "type,node,community\nnode,a,0\nnode,b,0\n")
        self.assertEqual(sorted(os.listdir(self.dir)), ["dhnet", "e.csv", "l.csv"])

    def test_descriptors_and_pipes_are_written_in_place(self):
        labels = self.run_dhnet("detect", DEMO, "-o", "-").stdout.decode()
        for path in ("/dev/stdout", "/dev/fd/1"):
            with open(self.dir / self.write("log", "earlier\n"), "ab") as log:
                self.run_dhnet("detect", DEMO, "-o", path, stdout=log)
            self.assertEqual(self.read("log"), "earlier\n" + labels)
        os.mkfifo(self.dir / "pipe")
        with subprocess.Popen(["cat", self.dir / "pipe"], stdout=subprocess.PIPE) as reader:
            self.run_dhnet("detect", DEMO, "-o", "pipe")
            self.assertEqual(reader.communicate()[0].decode(), labels)
        for flag in ("--output", "--report", "--initial"):
            self.refused("the path is empty", "detect", DEMO, flag, "")

    def test_a_replaced_file_keeps_its_owner_and_mode(self):
        path = self.dir / self.write("labels.csv", "old")
        owner = (4321, 8765) if os.geteuid() == 0 else (os.geteuid(), os.getegid())
        os.chown(path, *owner)
        path.chmod(0o640)
        self.run_dhnet("detect", DEMO, "-o", path)
        now = path.stat()
        self.assertEqual((now.st_uid, now.st_gid, stat.S_IMODE(now.st_mode)), (*owner, 0o640))

    def set_acl(self, path, name, value):
        try:
            os.setxattr(path, name, value)
        except (AttributeError, OSError):
            self.skipTest("this file system has no ACLs")

    def test_a_replaced_file_keeps_its_acl_or_its_lack_of_one(self):
        shared, plain = (self.dir / self.write(name, "old") for name in ("l.csv", "g.graphml"))
        plain.chmod(0o640)
        self.set_acl(shared, ACL, acl(6, 6, 0, 6, 0))
        self.set_acl(self.dir, "system.posix_acl_default", acl(7, 7, 7, 7, 0))
        self.run_dhnet("detect", DEMO, "-o", shared, "--graphml", plain)
        self.assertEqual(os.getxattr(shared, ACL), acl(6, 6, 0, 6, 0))
        self.assertNotIn(ACL, os.listxattr(plain))
        self.assertEqual(stat.S_IMODE(plain.stat().st_mode), 0o640)

    def test_a_group_that_cannot_be_kept_passes_no_rights_on(self):
        if os.geteuid() != 0:
            self.skipTest("only root can set the scene")
        shutil.copy(BUILD / "dhnet", self.dir)
        self.write("e.csv", "source,target\na,b\n")
        shared, plain = (self.dir / self.write(name, "old") for name in ("l.csv", "g.graphml"))
        for path in (self.dir, shared, plain):
            os.chown(path, 1234, 8765)
        plain.chmod(0o664)
        self.set_acl(shared, ACL, acl(6, 6, 6, 6, 0))
        words = ["detect", "e.csv", "-o", shared, "--graphml", plain]
        self.run_dhnet(*words, program=self.dir / "dhnet", user=1234, group=1234, extra_groups=[])
        self.assertEqual((plain.stat().st_gid, stat.S_IMODE(plain.stat().st_mode)), (1234, 0o644))
        self.assertEqual(os.getxattr(shared, ACL), acl(6, 6, 0, 6, 0))

    def test_two_outputs_never_reach_one_file(self):
        (self.dir / "sub").mkdir()
        for link, target in (("a", "new"), ("b", "a"), ("sub/c", "../new"), ("here", ".")):
            (self.dir / link).symlink_to(target)
        for pair in (("a", "new"), ("new", "b"), ("b", "sub/c"), ("here/a", "new")):
            self.refused("two outputs", "detect", DEMO, "-o", pair[0], "--report", pair[1])
        self.refused("two outputs", "detect", DEMO, "-o", "-", "--report", "/dev/stdout")
        with open(self.dir / "log", "wb") as log:
            self.refused("two outputs", "detect", DEMO, "-o", "-", "--report", "log", stdout=log)
        self.run_dhnet("detect", DEMO, "-o", "b", "--report", "other")
        self.assertTrue(self.read("new").startswith("type,node,community"))

    def test_a_terminal_shows_progress_and_a_signal_writes_the_best_so_far(self):
        for number in (signal.SIGINT, signal.SIGTERM):
            found = self.interrupted(number, "detect", DEMO, *ENDLESS)
            self.assertTrue(found["cancelled"])
            scored = self.json("score", DEMO, "--labels", "labels.csv")
            self.assertAlmostEqual(scored["modularity"], found["modularity"], 12)
            self.assertGreater(found["modularity"], 0.18)

    def test_an_interrupted_profile_says_that_it_is_partial(self):
        found = self.interrupted(signal.SIGINT, "profile", DEMO, "--restarts", "1000000", "--json")
        self.assertTrue(found["cancelled"])
        self.assertIn("partial, with 0 of 9", found["warnings"][0])

    def interrupted(self, number, *words):
        screen, terminal = pty.openpty()
        self.addCleanup(os.close, screen)
        command = [BUILD / "dhnet", *words]
        with subprocess.Popen(command, cwd=self.dir, stdout=-1, stderr=terminal) as process:
            os.close(terminal)
            shown = b""
            while shown.count(b"restarts [") < 3:
                shown += os.read(screen, 1000)
            process.send_signal(number)
            found = json.loads(process.communicate()[0])
        # Only death by the signal stops a shell's loop. The shell then shows 128 plus its number.
        self.assertEqual(process.returncode, -number)
        return found

    def test_no_signal_leaves_a_temporary_file(self):
        command = [BUILD / "dhnet", "simulate", "--snapshots", "100", "-o", "e.csv"]
        for number in (signal.SIGINT, signal.SIGTERM, signal.SIGUSR1, signal.SIGKILL):
            with subprocess.Popen(command, cwd=self.dir, stdout=subprocess.DEVNULL) as process:
                while process.poll() is None and not is_writing(process.pid, self.dir):
                    time.sleep(0.001)
                process.send_signal(number)
            self.assertEqual((process.returncode, os.listdir(self.dir)), (-number, []))
