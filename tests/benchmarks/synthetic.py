"""Seeded elections, for benchmarks without the public files."""

import numpy as np

import sce_core as sce


def skewed_approvals(candidates, voters, seed, length=10, skew=1.0):
    """Each voter approves 1 to 2·length − 1 candidates, drawn by a Zipf popularity."""
    rng = np.random.default_rng(seed)
    popularity = rng.permutation(np.arange(1, candidates + 1) ** -skew)
    matrix = np.zeros((voters, candidates), dtype=bool)
    for start in range(0, voters, 5000):
        block = matrix[start : start + 5000]
        # An exponential race draws without replacement.
        times = rng.exponential(size=block.shape) / popularity
        lengths = rng.integers(1, min(2 * length, candidates), len(block))
        block[:] = times < np.sort(times, axis=1)[np.arange(len(block)), lengths][:, None]
    return sce.Election.from_array(matrix)


def spatial(candidates, voters, seed, approve=None):
    """Voters rank candidates by distance in the plane, or approve the nearest few."""
    rng = np.random.default_rng(seed)
    places, homes = rng.normal(size=(candidates, 2)), rng.normal(size=(voters, 2))
    distances = np.linalg.norm(homes[:, None] - places, axis=2)
    distances += rng.normal(scale=0.3, size=distances.shape)
    election = sce.Election.from_array(distances.argsort(axis=1).argsort(axis=1) + 1, "ranked")
    return election.approve_top(approve) if approve else election


def streaming(voters=100_000, seed=1, skew=1.0):
    """The paper's streaming example."""
    return skewed_approvals(500, voters, seed, skew=skew)
