"""Learns a charging policy by the cross-entropy method, with numpy alone, and tests it on seeds that it has not seen.

    python3 examples/learning/learn.py

The policy has three weights, which all chargers share. It starts with all of them at 0, and so knows nothing of prices
or deadlines.
"""
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

import gridtwin

Vector = NDArray[np.float64]

TWIN = Path(__file__).with_name("flats.yaml")
WEIGHTS = 3
GENERATIONS = 8
CANDIDATES = 20
ELITE = 5
EPISODES_PER_CANDIDATE = 2
FIRST_SPREAD = 3.0
ADDED_SPREAD = 0.5
FIRST_TEST_SEED = 1000
TEST_RUNS = 10


@dataclass
class LinearPolicy:
    weights: Vector

    def __call__(self, observation: gridtwin.Observation) -> Vector:
        shares: Vector = np.clip(features_of(observation) @ self.weights, 0, 1)
        return shares


def features_of(observation: gridtwin.Observation) -> Vector:
    """For each charger: a constant, how much of the remaining stay its car needs, and how much of it is cheaper."""
    hours_left = np.maximum(observation["charger_hours_left"], 0.1)
    hours_needed = observation["charger_needed_kwh"] / np.maximum(observation["charger_rating_kw"], 1)

    # The steps are hours, so the forecast's index is the number of hours ahead.
    prices = observation["forecast_buy_price"]
    is_within_stay = np.arange(1, len(prices) + 1) <= hours_left[:, np.newaxis]
    cheaper_hours = (is_within_stay & (prices < prices[0])).sum(axis=1)
    return np.column_stack([np.ones_like(hours_left), hours_needed / hours_left, cheaper_hours / hours_left])


def episode_return(env: gridtwin.Env, policy: LinearPolicy, seed: int) -> float:
    observation, _ = env.reset(seed=seed)
    total = 0.0
    truncated = False
    while not truncated:
        observation, reward, _, truncated, _ = env.step(policy(observation))
        total += reward
    return total


def train(env: gridtwin.Env) -> LinearPolicy:
    """Draws weights around a mean, and moves that mean to the best of them. Each generation meets new seeds."""
    random = np.random.default_rng(0)
    mean = np.zeros(WEIGHTS)
    spread = np.full(WEIGHTS, FIRST_SPREAD)
    for generation in range(GENERATIONS):
        seeds = range(generation * EPISODES_PER_CANDIDATE, (generation + 1) * EPISODES_PER_CANDIDATE)
        candidates = random.normal(mean, spread, (CANDIDATES, WEIGHTS))
        returns = [np.mean([episode_return(env, LinearPolicy(each), seed) for seed in seeds]) for each in candidates]
        elite = candidates[np.argsort(returns)[-ELITE:]]
        mean = elite.mean(axis=0)
        spread = elite.std(axis=0) + ADDED_SPREAD
        print(f"Generation {generation + 1}: mean return {np.mean(returns):.1f}, weights {mean.round(1)}")
    return LinearPolicy(mean)


def main() -> None:
    with gridtwin.Env(TWIN) as env:
        learnt = env.policy(train(env))

    controllers: list[gridtwin.Controller] = ["uncontrolled", learnt, "mpc"]
    result = gridtwin.stress(TWIN, controllers, runs=TEST_RUNS, seed=FIRST_TEST_SEED, no_regret=True)
    print(f"\nMeans of {TEST_RUNS} unseen runs:")
    for row in result["results"]:
        objective = row["metrics"]["objective"]["mean"]
        shortfall_kwh = row["metrics"]["ev_shortfall_kwh"]["mean"]
        print(f"{row['controller']:<20} objective {objective:6.2f}, {shortfall_kwh:.2f} kWh short")


if __name__ == "__main__":
    main()
