"""Times the installed rngkit beside NumPy and `random`, and prints a Markdown table.

`cargo xtask bench-python` runs this. Both sides take turns, and the least of many rounds counts.
"""

import random
import timeit

import numpy as np

import rngkit

ROUNDS = 40
LENGTH = 100_000
DISTRIBUTIONS = [
    ("exponential(mean=1)", "standard_exponential({})", "expovariate(1.0)"),
    ("normal", "standard_normal({})", "gauss(0.0, 1.0)"),
    ("gamma(shape=2.5,scale=1)", "standard_gamma(2.5, {})", "gammavariate(2.5, 1.0)"),
]


def row(work: str, peer: str, theirs: str, ours: str, names: dict[str, object], size: int) -> None:
    """Prints the nanoseconds a value of two statements, each of which gives `size` values."""
    timers = [timeit.Timer(statement, globals=names) for statement in (theirs, ours)]
    calls = max(5, 20_000 // size)
    rounds = [[timer.timeit(calls) for timer in timers] for _ in range(ROUNDS)]
    slow, fast = np.min(rounds, axis=0) / (calls * size) * 1e9
    print(f"| {work} | {peer} | {slow:.2f} | {fast:.2f} | {slow / fast:.1f}× |")


def main() -> None:
    """Prints the table."""
    names: dict[str, object] = {"n": np.random.default_rng(1), "r": random.Random(1)}
    names["g"] = generator = rngkit.Generator(seed=1)
    print(f"Against NumPy {np.__version__}. Times are nanoseconds a value.\n")
    print("| work | peer | its time | rngkit | ratio |\n|---|---|--:|--:|--:|")
    array = f"{LENGTH:,} of"
    row(
        f"{LENGTH:,} uniforms",
        "NumPy",
        f"n.random({LENGTH})",
        f"g.uniforms({LENGTH})",
        names,
        LENGTH,
    )
    for dist, call, _ in DISTRIBUTIONS:
        ours = f"g.sample({dist!r}, {LENGTH})"
        row(f"{array} `{dist}`", "NumPy", f"n.{call.format(LENGTH)}", ours, names, LENGTH)
    for dist, call, standard in DISTRIBUTIONS:
        names["draws"] = generator.draws(dist)
        for peer, theirs in [("`random`", f"r.{standard}"), ("NumPy", f"n.{call.format('')}")]:
            row(f"`next` of `{dist}`", peer, theirs, "next(draws)", names, 1)


if __name__ == "__main__":
    main()
