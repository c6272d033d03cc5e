import os
import re
import subprocess
import sys
import tempfile
import time
import unittest
from pathlib import Path
from unittest import mock

from sites import HAND, ROOT

import gridtwin

# It stops inside a command's controller, with an environment open, and leaves a forked child behind.
BUSY_SCRIPT = """
import os, sys, gridtwin
env = gridtwin.Env(sys.argv[1])
env.reset()

def wait(site):
    children = open(f"/proc/self/task/{os.getpid()}/children").read()
    if os.fork() > 0:
        print(children, flush=True)
    sys.stdin.read()
    os._exit(0)

gridtwin.run(sys.argv[1], wait)
"""


def is_running(process_id):
    try:
        return "State:\tZ" not in Path(f"/proc/{process_id}/status").read_text()
    except OSError:
        return False


class ProgramTests(unittest.TestCase):
    def test_the_package_has_the_programs_version(self):
        stated = re.search("<Version>(.*)</Version>", (ROOT / "Directory.Build.props").read_text())

        self.assertEqual(stated[1], gridtwin.__version__)

    def test_a_missing_program_says_how_to_install_it(self):
        with mock.patch.dict(os.environ, {"GRIDTWIN_PROGRAM": "", "PATH": ""}):
            self.assertRaisesRegex(gridtwin.ProgramError, "(?s)no gridtwin.*dotnet tool install", gridtwin.check, HAND)

    @unittest.skipUnless(os.name == "posix", "It needs a shell script.")
    def test_a_program_of_another_version_is_refused(self):
        with tempfile.TemporaryDirectory() as folder:
            program = Path(folder, "gridtwin")
            program.write_text("#!/bin/sh\necho 0.3.0\n")
            program.chmod(0o755)
            with mock.patch.dict(os.environ, {"GRIDTWIN_PROGRAM": str(program)}):
                self.assertRaisesRegex(gridtwin.ProgramError, "(?s)'0.3.0'.*dotnet tool install", gridtwin.Env, HAND)

    def test_the_functions_need_neither_numpy_nor_gymnasium(self):
        script = "import sys; sys.modules.update(numpy=None, gymnasium=None); import gridtwin; print(gridtwin.plan)"

        self.assertIn("function plan", subprocess.check_output([sys.executable, "-c", script], text=True))

    def test_an_interrupted_step_has_not_been_taken(self):
        with gridtwin.Env(HAND) as env:
            env.reset()
            env.step([0.5, 0, 0])
            with mock.patch("gridtwin.process.Process.receive", side_effect=KeyboardInterrupt):
                self.assertRaises(KeyboardInterrupt, env.step, [0.5, 0, 0])

            self.assertEqual(12 - 5 - 1, env.step([0.1, 0, 0])[0]["charger_needed_kwh"][0])

    @unittest.skipUnless(Path(f"/proc/self/task/{os.getpid()}/children").exists(), "It needs Linux's list of children.")
    def test_no_process_outlives_a_python_that_is_killed(self):
        command = [sys.executable, "-c", BUSY_SCRIPT, HAND]
        with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as python:
            programs = python.stdout.readline().split()
            self.assertEqual([True, True], [is_running(each) for each in programs])

            python.kill()
            deadline = time.monotonic() + 30
            while any(map(is_running, programs)) and time.monotonic() < deadline:
                time.sleep(0.02)
            self.assertEqual([False, False], [is_running(each) for each in programs])
