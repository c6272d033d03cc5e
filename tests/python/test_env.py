import importlib.util
import unittest

import numpy as np
from numpy.testing import assert_allclose
from sites import CARLESS, HAND, WIRED, play

import gridtwin


class HandWorkedTests(unittest.TestCase):
    @classmethod
    def setUpClass(cls):
        cls.env = gridtwin.Env(HAND)
        cls.addClassCleanup(cls.env.close)

    def test_the_first_observation_shows_the_site_by_charger(self):
        observation, info = self.env.reset(seed=3)

        self.assertEqual(["lot/1", "lot/2", "battery"], self.env.layout.actions)
        self.assertEqual({"seed": 3}, info)
        self.assertIn(observation, self.env.observation_space)
        assert_allclose(observation["charger_needed_kwh"], [12, 0])
        assert_allclose(observation["charger_hours_left"], [3, 0])
        assert_allclose(observation["asset_soc"], [0.5])
        assert_allclose(observation["forecast_buy_price"], [0.4, 0.1, 0.3])
        assert_allclose(observation["forecast_load_kw"], [2, 2, 2])
        assert_allclose(observation["forecast_booked_kwh"], [9, 0, 0])

    def test_each_step_has_its_own_costs_and_violations(self):
        self.env.reset()

        # 5 kWh for a, 2 for b in its half hour and 2 for the load, less 2 from the battery.
        observation, reward, terminated, truncated, info = self.env.step([0.5, 0.4, -0.5])
        self.assertAlmostEqual(2.8, info["costs"]["grid_import"])
        self.assertAlmostEqual(-3.5, info["costs"]["ev_fees"])
        self.assertAlmostEqual(-(2.8 - 3.5 + 7 + 0.5), reward)
        self.assertEqual((False, False, []), (terminated, truncated, info["violations"]))
        assert_allclose(observation["forecast_buy_price"], [0.1, 0.3, 0.3])

        # 7 kWh for a, 3 for b, 2 for the load and 8 for the battery. Until a is full, that is 23 kW.
        *_, info = self.env.step([1, 0.3, 7])
        self.assertAlmostEqual(20 - 7, info["costs"]["demand_charge"])
        self.assertAlmostEqual(4 * 5, info["penalties"]["ev_shortfall"])
        worst = {(each["asset"], each["kind"]): each["worst"] for each in info["violations"]}
        self.assertEqual({("grid", "import_limit"): 3, ("lot/b", "ev_shortfall"): 4}, worst)

        observation, reward, terminated, truncated, info = self.env.step([0, 0, 0])
        self.assertAlmostEqual(-(0.6 + 0.5), reward)
        self.assertEqual((False, True, []), (terminated, truncated, info["violations"]))
        self.assertAlmostEqual(2.8 + 2 + 0.6 + 20 + 1.5 - 8.5, info["summary"]["realised"]["total_cost"])
        self.assertIsInstance(info["summary"]["realised"]["unserved_kwh"], float)
        assert_allclose(observation["asset_soc"], [0.65])
        self.assertRaisesRegex(RuntimeError, "call reset", self.env.step, [0, 0, 0])

    def test_a_bad_action_is_refused_and_the_episode_goes_on(self):
        self.env.reset()

        self.assertRaisesRegex(ValueError, r"takes \(3,\): 2 for its chargers", self.env.step, [0, 0])
        self.assertRaisesRegex(ValueError, "for battery is nan", self.env.step, [0, 0, np.nan])
        assert_allclose(self.env.step([0, 0, 0])[0]["hours_left"], [2])

    def test_a_seed_also_decides_the_episodes_after_it(self):
        def next_seeds():
            self.env.reset(seed=2**32 - 1)
            return [self.env.reset()[1]["seed"] for _ in range(3)]

        self.assertEqual(next_seeds(), next_seeds())
        self.assertEqual(3, len(set(next_seeds())))


class OtherSiteTests(unittest.TestCase):
    def test_headroom_is_by_line_and_a_current_below_the_minimum_gives_nothing(self):
        with gridtwin.Env(WIRED) as env:
            env.reset()

            # 0.8 of 16 A is rounded down to 12 A, and 0.3 of it is below 6 A.
            observation, *_, info = env.step([0.8, 0.3])
            overloaded = env.step([1, 1])[-1]

        self.assertEqual(["grid", "board"], env.layout.panels)
        assert_allclose(observation["panel_headroom_a"], [[88, 100, 100], [8, 20, 20]], atol=1e-3)
        assert_allclose(observation["panel_free_headroom_a"][1], [20, 20, 20])
        assert_allclose(observation["charger_a_per_kw"][0], [1000 / 230, 0, 0], atol=1e-3)
        self.assertEqual([("lot/b", "min_power")], [(each["asset"], each["kind"]) for each in info["violations"]])
        self.assertAlmostEqual(16 + 16 + 10 - 20, overloaded["violations"][0]["worst"], places=3)

    def test_projection_keeps_a_limit_within_a_step_and_leaves_a_feasible_action_alone(self):
        with gridtwin.Env(WIRED, project=True) as env:
            env.reset()
            summary = play(env, [[0.5, 0.5], [1, 1]])[-1][-1]["summary"]

        # An hour at 8 + 8 A. Then one car has 16 A, as the other 4 A are too few, and last 10 A beside the heater.
        self.assertEqual([], summary["violations"])
        self.assertAlmostEqual(0.23 * (16 + 16 / 2 + 10 / 2), summary["realised"]["ev_delivered_kwh"], places=3)

    def test_every_other_asset_takes_a_share_of_its_rating(self):
        with gridtwin.Env(CARLESS) as env:
            first, _ = env.reset()
            observation, reward, *_ = env.step([0.3, 0.5, -0.5, 0.5])

        self.assertEqual(["roof", "engine", "process", "van"], env.layout.actions)
        self.assertNotIn("charger_occupied", observation)
        self.assertAlmostEqual(3 + 4 - 18 - 3, reward)
        assert_allclose(first["asset_trip_kwh"], [0, 0, 0, 15])
        assert_allclose(observation["asset_shifted_kwh"], [0, 0, -2, 0])


@unittest.skipUnless(importlib.util.find_spec("gymnasium"), "Gymnasium is not installed.")
class GymnasiumTests(unittest.TestCase):
    def test_it_is_registered_and_passes_the_checker(self):
        import gymnasium
        from gymnasium.utils.env_checker import check_env

        with gymnasium.make("GridTwin-v0", twin=HAND) as env:
            check_env(env.unwrapped)
