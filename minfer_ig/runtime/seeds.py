"""What `rng=` means: a seed, a NumPy generator, or None for fresh randomness."""

import numpy as np

from minfer_ig.errors import InputError

Seed = int | np.random.Generator | np.random.SeedSequence | None


def nth_seed(root: np.random.SeedSequence, number: int) -> np.random.SeedSequence:
    """`root.spawn(…)[number]`, without making the others."""
    return np.random.SeedSequence(root.entropy, spawn_key=(*root.spawn_key, number))


def seed_sequence(rng: Seed, *purpose: int) -> np.random.SeedSequence:
    """A root to spawn streams from. Another `purpose` gives an independent root."""
    try:
        generator = np.random.default_rng(rng)
    except (TypeError, ValueError):
        raise InputError(
            f"rng={rng!r} is not a seed: pass a whole number, 0 or more, "
            "a numpy.random.Generator, or None."
        ) from None
    return np.random.SeedSequence([*generator.integers(2**32, size=4).tolist(), *purpose])
