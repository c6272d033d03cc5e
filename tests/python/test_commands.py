import importlib.util
import subprocess
import sys
import tempfile
import unittest
from datetime import timedelta
from pathlib import Path
from unittest import mock

import numpy as np
from sites import CARLESS, HAND, ROOT, WORKPLACE

import gridtwin
from gridtwin.options import words_for


def full_power(site):
    return {car["id"]: {"power_kw": car["max_kw"], "until_target": True} for car in site["cars"]}


class CountingPolicy:
    def __init__(self):
        self.steps_of_runs = []

    def reset(self):
        self.steps_of_runs.append(0)

    def __call__(self, observation):
        self.steps_of_runs[-1] += 1
        return np.append(np.ones(16), [1, 0])


class CommandTests(unittest.TestCase):
    def test_a_plan_has_tables_and_passes_its_validation(self):
        plan = gridtwin.plan(HAND, set={"assets.grid.demand_charge_per_kw": np.float32(0), "assets.battery": None})
        schedule = plan.tables["schedule"] if importlib.util.find_spec("pandas") else plan
        verdict = gridtwin.validate(HAND, schedule, no_explain=True)

        # The load costs 1.6 and 1.5 fixed. The cars get the 18 kWh that the limit leaves at 0.1, and 3 more at 0.3.
        self.assertAlmostEqual(1.6 + 1.5 + 18 * 0.1 + 3 * 0.3 - 21 * 0.5, plan["planned"]["objective"], places=4)
        self.assertEqual("pass", verdict["verdict"])
        with mock.patch("importlib.util.find_spec", return_value=None):
            self.assertEqual([12, 9], [row["delivered_kwh"] for row in verdict.tables["sessions"]])

    def test_functions_and_policies_are_compared_with_built_in_controllers_on_the_same_runs(self):
        counting = CountingPolicy()
        controllers = {"": "uncontrolled", "mine": full_power, "ones": gridtwin.Policy(counting, until_target=True)}

        result = gridtwin.stress(WORKPLACE, controllers, runs=2, workers=2, no_regret=True, ideal=True)

        means = {row["controller"]: row["metrics"]["objective"]["mean"] for row in result["results"]}
        self.assertEqual(["uncontrolled", "python:mine", "python:ones"], list(means))
        self.assertAlmostEqual(means["uncontrolled"], means["python:mine"], places=5)
        self.assertAlmostEqual(means["uncontrolled"], means["python:ones"], places=5)
        self.assertEqual([96, 96], counting.steps_of_runs)

    def test_a_sweep_takes_a_string_as_written_and_a_duration_keeps_its_fraction(self):
        with mock.patch("gridtwin.commands.converse", return_value={}) as converse:
            gridtwin.stress(HAND, sweep={"a": "60,120", "b": [1, 2]}, horizon=timedelta(seconds=90.5))

        words = words_for(converse.call_args.args[2])
        self.assertEqual(["--sweep", "a=60,120", "--sweep", "b=1,2", "--horizon", "90.5s"], words[:6])

    def test_a_design_is_tested_under_a_function(self):
        times = []

        def idle(site):
            times.append(site["time"])
            return {}

        with self.assertWarnsRegex(gridtwin.GridTwinWarning, "all 2 runs are the same"):
            result = gridtwin.size(CARLESS, idle, runs=2)

        self.assertEqual({"grid.import_limit_kw": 50}, result["sizes"])
        self.assertIn("2026-01-05T01:00:00+00:00", times)

    def test_bad_input_comes_with_its_place_cause_and_fix(self):
        with tempfile.TemporaryDirectory() as folder:
            twin = Path(folder, "typo.yaml")
            twin.write_text(HAND.read_text().replace("fee_per_kwh", "fee_per_kw"))
            for call in (gridtwin.check, gridtwin.Env):
                with self.assertRaisesRegex(gridtwin.InputError, "typo.yaml:13: error") as caught:
                    call(twin)
                self.assertIn("Did you mean 'fee_per_kwh'?", caught.exception.problems[0].fix)

    def test_a_functions_exception_reaches_the_caller(self):
        self.assertRaises(ZeroDivisionError, gridtwin.run, HAND, lambda site: 1 / 0)

    def test_a_campaign_with_failed_runs_raises_and_keeps_the_others(self):
        with self.assertRaisesRegex(gridtwin.RunError, "^1 run failed.*Did you mean 'battery'") as caught:
            gridtwin.stress(HAND, ["llf", lambda site: {"batery": 1}], runs=1, no_regret=True)

        self.assertEqual([1, 0], [row["finished"] for row in caught.exception.summary["results"]])

    def test_a_fallback_decides_for_a_policy_that_raises(self):
        result = gridtwin.run(HAND, gridtwin.Policy(lambda observation: 1 / 0), fallback="uncontrolled")

        self.assertIn("raised ZeroDivisionError", result.tables.text("events"))
        self.assertEqual(0, result["realised"]["ev_shortfall_kwh"])

    def test_earlier_runs_are_not_taken_for_those_of_a_function(self):
        with tempfile.TemporaryDirectory() as folder:
            Path(folder, "journal.jsonl").touch()

            self.assertRaisesRegex(gridtwin.InputError, "force=True", gridtwin.stress, HAND, full_power, out=folder)


class ExampleTests(unittest.TestCase):
    def test_the_learner_beats_uncontrolled_charging_on_unseen_seeds(self):
        printed = subprocess.check_output([sys.executable, ROOT / "examples/learning/learn.py"], text=True)

        rows = [line.replace(",", "").split() for line in printed.splitlines() if " objective " in line]
        objectives = {row[0]: float(row[2]) for row in rows}
        self.assertLess(objectives["python:LinearPolicy"], 0.6 * objectives["uncontrolled"])
