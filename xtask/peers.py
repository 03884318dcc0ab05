"""Times the rng command beside NumPy and SciPy, and prints Markdown tables.

`cargo xtask bench` runs this with the path of the command. Each job is a process of its own,
so that its peak memory can be read, and this one stays small by importing neither peer.
"""

import os
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

ROUNDS = 3
LINES = 10_000_000
DRAWS = 200_000_000

FILLS = [
    ("uniform", "generate", "random(out=out)"),
    ("exponential", "sample exponential:mean=1", "standard_exponential(out=out)"),
    ("normal", "sample normal", "standard_normal(out=out)"),
    ("normal, ziggurat", "sample normal --method ziggurat", "standard_normal(out=out)"),
    ("gamma(2.5)", "sample gamma:shape=2.5,scale=1", "standard_gamma(2.5, out=out)"),
]

NUMPY_FILL = """
import timeit, numpy
rng, out = numpy.random.default_rng(1), numpy.empty(4096)
print(min(timeit.repeat(lambda: rng.{call}, number=100, repeat=50)) / 409600 * 1e9)
"""
NUMPY_WRITE = """
import numpy, sys
numpy.savetxt(sys.argv[1], numpy.random.default_rng(1).random({lines}), fmt="%.17g")
"""
SCIPY_KS = """
import numpy, scipy.stats, sys
scipy.stats.kstest(numpy.loadtxt(sys.argv[1]), "uniform")
"""


@dataclass(order=True, frozen=True)
class Usage:
    """What a process took."""

    seconds: float
    megabytes: float

    def __str__(self) -> str:
        return f"{self.seconds:.2f} s, {self.megabytes:.0f} MB"


def run(command: list[str]) -> Usage:
    """Runs a command, dropping its output."""
    start = time.perf_counter()
    process = subprocess.Popen(command, stdout=subprocess.DEVNULL)
    _, status, usage = os.wait4(process.pid, 0)
    process.returncode = os.waitstatus_to_exitcode(status)
    if process.returncode != 0:
        raise subprocess.CalledProcessError(process.returncode, command)
    unit = 1 if sys.platform == "darwin" else 1024
    return Usage(time.perf_counter() - start, usage.ru_maxrss * unit / 1e6)


def race(first: list[str], second: list[str], rounds: int) -> tuple[Usage, Usage]:
    """The best of several runs of each command, taken in turn."""
    pairs = [(run(first), run(second)) for _ in range(rounds)]
    return min(pair[0] for pair in pairs), min(pair[1] for pair in pairs)


def print_fills(rng: str) -> None:
    """The whole command's raw output against NumPy's fill in memory."""
    print("| `--format raw` | NumPy's fill | rng | ratio |\n|---|--:|--:|--:|")
    for name, words, call in FILLS:
        script = NUMPY_FILL.format(call=call)
        theirs = float(subprocess.check_output([sys.executable, "-c", script]))
        command = [rng, *words.split(), "--format", "raw", "--threads", "1", "-n", str(DRAWS)]
        ours = min(run(command) for _ in range(ROUNDS)).seconds / DRAWS * 1e9
        print(f"| {name} | {theirs:.2f} | {ours:.2f} | {theirs / ours:.1f}× |")


def print_jobs(rng: str, folder: Path) -> None:
    """Writing ten million lines, and reading them into a test."""
    ours, theirs = str(folder / "ours.txt"), str(folder / "theirs.txt")
    jobs = [
        (
            "write uniforms",
            "NumPy `savetxt`",
            [sys.executable, "-c", NUMPY_WRITE.format(lines=LINES), theirs],
            [rng, "generate", "-n", str(LINES), "--threads", "1", "-o", ours],
        ),
        (
            "read, then KS",
            "NumPy and SciPy",
            [sys.executable, "-c", SCIPY_KS, ours],
            [rng, "test", "ks", ours, "--threads", "1"],
        ),
    ]
    print("\n| ten million lines | peer | its use | rng | ratio |\n|---|---|--:|--:|--:|")
    for name, peer, their_command, our_command in jobs:
        slow, fast = race(their_command, our_command, rounds=2)
        print(f"| {name} | {peer} | {slow} | {fast} | {slow.seconds / fast.seconds:.1f}× |")


def print_large_jobs(rng: str, folder: Path) -> None:
    """Fits, and KS at two sizes, which have no peer that does the same work."""

    def sample(name: str, count: int) -> Path:
        path = folder / name
        run([rng, "sample", "gamma:shape=2.5,scale=4", "-n", str(count), "-o", str(path)])
        return path

    exact, few = sample("exact.txt", 1_000_000), sample("few.txt", 500).read_text().split()
    rounded, censored = folder / "rounded.txt", folder / "censored.txt"
    rounded.write_text("".join(f"{float(x):.0f}\n" for x in few))
    censored.write_text("".join(f"{x}\n" if float(x) < 15 else ">15\n" for x in few))
    ks = ["test", "ks", "--gen", "xoshiro256pp", "-n"]
    print("\n| job, on one thread | use |\n|---|--:|")
    for name, words in [
        ("fit every family to a million exact values", ["fit", str(exact)]),
        ("fit 500 rounded values", ["fit", str(rounded), "--rounded", "1"]),
        ("fit 500 values, a fifth of them censored", ["fit", str(censored)]),
        ("KS on 2e7 values", [*ks, "2e7"]),
        ("KS on 2e8 values", [*ks, "2e8"]),
    ]:
        print(f"| {name} | {min(run([rng, *words, '--threads', '1']) for _ in range(2))} |")


def print_threads(rng: str) -> None:
    """One thread against two."""
    print("\n| job | one thread | two | ratio |\n|---|--:|--:|--:|")
    for job in ["generate -n 5e7", "sample gamma:shape=2.5,scale=1 --format raw -n 4e8"]:
        command = [rng, *job.split(), "--threads"]
        one, two = race([*command, "1"], [*command, "2"], rounds=5)
        times = f"{one.seconds:.2f} s | {two.seconds:.2f} s"
        print(f"| `rng {job}` | {times} | {one.seconds / two.seconds:.2f}× |")


def main() -> None:
    """Prints every table."""
    rng = sys.argv[1]
    print_fills(rng)
    with tempfile.TemporaryDirectory() as folder:
        print_jobs(rng, Path(folder))
        print_large_jobs(rng, Path(folder))
    print_threads(rng)


if __name__ == "__main__":
    main()
