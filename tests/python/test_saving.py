import dataclasses
import pickle
import unittest

import numpy as np
from sites import WORKPLACE, as_bytes, play

import gridtwin

NOON = 48


class SavingTests(unittest.TestCase):
    """The workplace has forecast errors, drivers who misstate, a battery that ages and a demand charge."""

    @classmethod
    def setUpClass(cls):
        cls.env = gridtwin.Env(WORKPLACE, until_target=True)
        cls.addClassCleanup(cls.env.close)
        cls.actions = np.random.default_rng(1).uniform(-0.5, 1, (96, len(cls.env.layout.actions)))
        cls.env.reset(seed=7)
        cls.morning = play(cls.env, cls.actions[:NOON])
        cls.saved = cls.env.save()
        cls.afternoon = play(cls.env, cls.actions[NOON:])
        cls.summary = cls.afternoon[-1][-1]["summary"]

    def test_the_rewards_sum_to_minus_the_objective(self):
        rewards = [reward for _, reward, _ in self.morning + self.afternoon]

        self.assertAlmostEqual(-self.summary["realised"]["objective"], sum(rewards), places=6)

    def test_the_same_seed_gives_the_same_episode_and_another_does_not(self):
        self.env.reset(seed=7)
        self.assertEqual(self.morning + self.afternoon, play(self.env, self.actions))

        self.env.reset(seed=8)
        self.assertNotEqual(self.morning, play(self.env, self.actions[:NOON]))

    def test_a_restored_run_gives_the_same_bytes_while_its_copy_goes_another_way(self):
        observation, _ = self.env.restore(pickle.loads(pickle.dumps(self.saved)))
        with self.env.copy() as other:
            idle = play(other, 0 * self.actions[NOON:])

        self.assertEqual(self.morning[-1][0], as_bytes(observation))
        self.assertEqual(self.afternoon, play(self.env, self.actions[NOON:]))
        self.assertGreater(idle[-1][-1]["summary"]["realised"]["ev_shortfall_kwh"], 0)
        self.assertNotEqual(self.afternoon[0], idle[0])

    def test_a_pickled_environment_goes_on_in_a_process_of_its_own(self):
        self.env.restore(self.saved)

        with pickle.loads(pickle.dumps(self.env)) as other:
            self.assertEqual(self.afternoon, play(other, self.actions[NOON:]))

    def test_another_future_keeps_the_past_even_under_the_runs_own_seed(self):
        observation, _ = self.env.restore(self.saved, future_seed=7)
        future = play(self.env, self.actions[NOON:])

        self.assertEqual(self.morning[-1][0], as_bytes(observation))
        self.assertNotEqual(self.afternoon[0][0], future[0][0])
        self.env.restore(self.saved)
        self.assertEqual(future, play(self.env.copy(future_seed=7), self.actions[NOON:]))

    def test_a_run_of_another_twin_is_refused(self):
        foreign = dataclasses.replace(self.saved, twin_hash="0")

        self.assertRaisesRegex(ValueError, "another twin", self.env.restore, foreign)

    def test_a_policy_meets_the_same_run_in_a_command(self):
        seen = []

        def replay(observation):
            seen.append(as_bytes(observation))
            return self.actions[len(seen) - 1]

        result = gridtwin.run(WORKPLACE, self.env.policy(replay), seed=7)

        self.assertEqual(96, len(seen))
        self.assertEqual(self.morning[-1][0], seen[NOON])
        self.assertAlmostEqual(self.summary["realised"]["objective"], result["realised"]["objective"], places=6)
