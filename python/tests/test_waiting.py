"""Progress, Ctrl-C and other threads."""

import contextlib
import io
import os
import subprocess
import sys

from support import DEMO, PackageTest

import dhnet

# Another thread sends the signal, so it must be able to run during the work.
INTERRUPTED = """
import os, signal, sys, threading, time, dhnet
signal.signal(signal.SIGINT, signal.default_int_handler)
threading.Timer(0.3, os.kill, (os.getpid(), signal.SIGINT)).start()
try:
    {}
except KeyboardInterrupt:
    print("stopped", len(dhnet.detect(sys.argv[1]).labels) > 0)
"""

DAEMONS = """
import sys, threading, time, dhnet, pandas
frame = pandas.read_csv(sys.argv[1])
def again():
    while True:
        dhnet.detect(frame, restarts=1)
threading.Thread(target=again, daemon=True).start()
threading.Thread(target=lambda: dhnet.detect(frame, restarts=10**6), daemon=True).start()
time.sleep(0.3)
class Slow:
    def __del__(self, sleep=time.sleep):
        sleep(0.2)
sys.modules["slow"] = Slow()
print("done")
"""


class Waiting(PackageTest):
    def run_script(self, script):
        words = [sys.executable, "-c", script, DEMO, self.dir / "pipe"]
        done = subprocess.run(words, capture_output=True, text=True, timeout=120)
        self.assertEqual((done.returncode, done.stderr), (0, ""))
        return done.stdout

    def test_ctrl_c_stops_a_search_a_draw_and_a_stalled_read(self):
        os.mkfifo(self.dir / "pipe")
        for work in (
            "dhnet.detect(sys.argv[1], algorithm='ensemble', time_limit=1000)",
            "dhnet.simulate(snapshots=5000)",
            "dhnet.detect(sys.argv[2])",
            "held = os.open(sys.argv[2], os.O_RDWR); dhnet.detect(sys.argv[2])",
        ):
            self.assertEqual(self.run_script(INTERRUPTED.format(work)), "stopped True\n")

    def test_a_search_in_a_daemon_thread_lets_the_interpreter_end(self):
        self.assertEqual(self.run_script(DAEMONS), "done\n")

    def test_progress_is_told_and_an_error_in_it_ends_the_search(self):
        steps = []
        dhnet.detect(DEMO, restarts=3, progress=lambda *step: steps.append(step))
        restarts = [("restarts", done, 3) for done in (1, 2, 3)]
        self.assertEqual(steps, [("weights", 1, 1), *restarts])
        with self.assertRaises(ZeroDivisionError):
            dhnet.detect(DEMO, restarts=10**6, progress=lambda *step: 1 / 0)
        for progress in (True, None):
            with contextlib.redirect_stderr(io.StringIO()) as shown:
                dhnet.detect(DEMO, algorithm="ensemble", time_limit=0.3, progress=progress)
            self.assertEqual("[" in shown.getvalue(), bool(progress))
