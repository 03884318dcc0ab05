"""The subcommands that give a report. Their keywords are the command's flags."""

from __future__ import annotations

import decimal
import json
import os
import threading
import warnings
from collections.abc import Callable, Mapping
from concurrent.futures import Future
from typing import Any

import numpy as np

from rngkit import _data, _native
from rngkit._arguments import spelled
from rngkit._generator import Generator
from rngkit._report import Report

_NOT_KEYWORDS = ("check", "help", "json", "output", "save_state")
_YES_OR_NO = ("header", "rounded")
_POLL_SECONDS = 0.1


def fit(data: Any, dist: object = None, **flags: Any) -> Report:
    """Fits distributions to data, and ranks them. ``recommended`` names the one to sample.

    ``data`` is a list, an array, a pandas column or frame, a mapping of columns, or a path. It may
    hold durations, timestamps, missing values and cells such as ``">120"``. ``dist`` fits one
    family alone. The keywords are the flags of ``rng fit``, such as ``rounded=1``,
    ``column="wait"`` and ``unit="minutes"``. ``event`` and ``frequency`` take a column's name or
    its values.

    >>> fit([31, 74, 52, ">100", ">100"], "exponential", rounded=False).recommended
    'exponential(mean=119.0)'
    """
    return _run(["fit"], data, {"dist": dist, **flags})


def test(data: Any = None, test: str | None = None, **flags: Any) -> Report:
    """Runs one textbook test, or all that apply. ``rng list tests`` shows the names.

    ``data`` is as for ``fit``, or a ``Generator``, which is left where it stands. The keywords are
    the flags of ``rng test``, such as ``dist="normal"``, ``alpha=0.01``, ``counts=[48, 52]``,
    ``against=other_values`` and ``explain=True``. ``counts`` and ``against`` need a test's name.

    >>> round(test([0.44, 0.81, 0.14, 0.05, 0.93], "ks").tests[0].statistic, 2)
    0.26
    """
    if test is not None and not isinstance(test, str):
        raise TypeError(f"test must be a test's name, not {type(test).__name__}")
    if isinstance(flags.get("dist"), Mapping):
        note = "a fit's parameters count as given; for the data that was fitted, name the family"
        warnings.warn(note, _native.Note, stacklevel=2)
    return _run(["test", *([] if test is None else [test])], data, flags)


# Or pytest would collect it from any module that imports it.
test.__test__ = False  # type: ignore[attr-defined]


def battery(source: Any = None, **flags: Any) -> Report:
    """Runs the heavy tests. ``reject`` says whether any failed.

    ``source`` is a ``Generator``, which is left where it stands; a generator of NumPy or of
    ``random``; a function from a count to an array of uniforms or integers; an array; or a path.
    The keywords are the flags of ``rng battery``, such as ``level="standard"`` and ``bits=31``.
    """
    if isinstance(source, Generator) and flags.get("across") == "seeds":
        raise ValueError("across='seeds' starts many generators, so name one, as in gen='java'")
    return _run(["battery"], source, flags, _data.of_bits)


def rates(data: Any, **flags: Any) -> Report:
    """Arrival rates through the day or the week, from timestamps. The result can be sampled.

    The keywords are the flags of ``rng rates``: ``period``, ``every``, ``unit`` and ``column``.
    """
    return _run(["rates"], data, flags)


def plot(data: Any, kind: str = "histogram", **flags: Any) -> Report:
    """A picture: ``histogram``, ``ecdf``, ``qq``, ``lag`` or ``acf``, as ``rng plot`` draws it."""
    return _run(["plot", spelled(kind)], data, flags)


def analyze(generator: str | Generator, **flags: Any) -> Report:
    """A generator's period, tail, bad seeds and lattice. The keywords are ``seed`` and ``explain``.

    Integers that the JSON holds as strings, because they can be huge, are integers here.

    >>> analyze("randu").period == 2**29
    True
    """
    if isinstance(generator, Generator):
        report = _run(["analyze"], generator, flags)
    elif isinstance(generator, str):
        report = _run(["analyze", generator], None, flags)
    else:
        raise TypeError(f"expected a generator or its name, not {type(generator).__name__}")
    for key in ("period", "period_at_least", "tail", "longest_period"):
        # `int` refuses a string as long as the Mersenne Twister's period.
        report[key] = None if report[key] is None else int(decimal.Decimal(report[key]))
    report["fixed_points"] = [int(point) for point in report.fixed_points]
    for figure in report.spectral:
        figure["nu_squared"] = int(figure.nu_squared)
    return report


def _run(
    words: list[str],
    data: Any,
    flags: dict[str, Any],
    convert: Callable[[Any], _data.Feed] = _data.of_values,
) -> Report:
    feed = second = state = None
    given = {key: flags[key] for key in ("event", "frequency") if _data.is_column(flags.get(key))}
    if given:
        if not (_data.is_table(data) or _data.is_column(data)):
            raise TypeError(f"with a file, {' and '.join(given)} must name a column")
        flags.update({key: key for key in given})
        if not _data.is_table(data):
            data, flags["column"] = {"value": data}, "value"
        data = {**_data.columns_of(data), **given}
    if isinstance(data, Generator):
        state, flags["load_state"] = json.dumps(data.state), "-"
    elif isinstance(data, (str, os.PathLike)):
        words = [*words, os.fsdecode(data)]
    elif data is not None:
        feed = convert(data)
        flags = {**feed.flags, **flags}
    if _data.is_column(flags.get("against")):
        second, flags["against"] = _data.of_values(flags["against"]), _native.Job.SECOND_SAMPLE
    options = [option for key, value in flags.items() for option in _options(key, value)]
    job = _native.Job(feed, second, state)
    native = _wait(job, [words[0], *options, "--", *words[1:]])
    for note in job.notes():
        warnings.warn(note, _native.Note, stacklevel=3)
    return Report._of(native)


def _options(key: str, value: Any) -> list[str]:
    if key in _NOT_KEYWORDS:
        raise TypeError(f"there is no keyword {key}; use the report's attributes, or its save")
    flag = "--" + {"n": "count", "generator": "gen"}.get(key, key).replace("_", "-")
    if isinstance(value, (bool, np.bool_)):
        if key in _YES_OR_NO:
            return [f"{flag}={'yes' if value else 'no'}"]
        return [flag] if value else []
    if value is None:
        return []
    values = value if key == "missing" and _data.is_column(value) else [value]
    return [f"{flag}={spelled(own)}" for own in values]


def _wait(job: _native.Job, words: list[str]) -> _native.Report:
    """Runs a job on a thread of its own, so that this one can hear Ctrl-C at once."""
    result: Future[_native.Report] = Future()

    def work() -> None:
        try:
            result.set_result(job.run(words))
        except BaseException as error:
            result.set_exception(error)

    thread = threading.Thread(target=work, name="rngkit", daemon=True)
    try:
        thread.start()
        # On Windows a wait without a limit cannot be interrupted.
        while thread.is_alive():
            thread.join(_POLL_SECONDS)
    finally:
        job.stop()
    return result.result()
