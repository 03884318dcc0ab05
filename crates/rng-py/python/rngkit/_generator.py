"""Generators, by the names that the command takes."""

from __future__ import annotations

import io
import json
import math
import os
from collections.abc import Iterable, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, overload

import numpy as np
from numpy.typing import NDArray

from rngkit import _native
from rngkit._arguments import spelled, whole
from rngkit._distribution import Distribution, Floats, model_of, spec_of

if TYPE_CHECKING:
    from rngkit._report import Record

Shape: TypeAlias = int | float | Sequence[int]
State: TypeAlias = Mapping[str, Any]
Correlations: TypeAlias = Mapping[tuple[str, str], float] | Iterable[str] | str
One: TypeAlias = "str | Distribution | Record"

_NPY_HEADER = 128
# How far a generator has been split. What is split further must not meet its siblings.
WHOLE, STREAM, SUBSTREAM = range(3)


class Generator:
    """A generator of uniform numbers. ``rng list generators`` shows the names.

    Without a seed it starts from a fixed one; ``seed="random"`` takes one from the system. In
    place of a seed, ``state`` takes the generator's words or another generator's ``state``, and
    ``load_state`` a file from ``rng --save-state``. ``stream``, ``substream`` and ``skip`` then
    move it, and ``dimensions`` gives the coordinates of a quasi-random point.

    It can be copied, pickled, and shared between threads.

    >>> Generator("r", seed=42).generate(2, "normal")
    array([ 1.37095845, -0.56469817])
    """

    def __init__(
        self,
        name: str | None = None,
        seed: int | str | None = None,
        *,
        state: State | Iterable[int] | None = None,
        load_state: str | os.PathLike[str] | None = None,
        stream: int = 0,
        substream: int = 0,
        skip: int = 0,
        dimensions: int | None = None,
    ) -> None:
        if not isinstance(name, (str, type(None))):
            raise TypeError(f"the first argument is a generator's name; for a seed use seed={name}")
        if isinstance(seed, bool) or not (
            seed is None or isinstance(seed, str) or hasattr(seed, "__index__")
        ):
            raise TypeError(f"seed must be an integer or 'random', not {seed!r}")
        if sum(start is not None for start in (seed, state, load_state)) > 1:
            raise ValueError("give only one of seed, state and load_state")
        saved = json.dumps(dict(state)) if isinstance(state, Mapping) else None
        self._engine = _native.Engine(
            name,
            None if seed is None else spelled(seed),
            None if state is None or saved else spelled(state),
            saved,
            load_state,
            None if dimensions is None else whole("dimensions", dimensions, 32),
        )
        if any(place := (whole("stream", stream), whole("substream", substream))):
            self._engine = self._engine.stream(*place)
        self._depth = SUBSTREAM if substream else STREAM if stream else WHOLE
        if whole("skip", skip, 128):
            self._engine.jump(whole("skip", skip, 128))

    def _split(self, stream: int, substream: int, depth: int) -> Generator:
        part = object.__new__(type(self))
        part._engine, part._depth = self._engine.stream(stream, substream), max(depth, self._depth)
        return part

    @property
    def name(self) -> str:
        """The name with all its parameters."""
        return self._engine.label

    @property
    def state(self) -> dict[str, Any]:
        """All that is needed to go on, as in the command's state file. It can be assigned to."""
        state: dict[str, Any] = json.loads(self._engine.saved())
        return state

    @state.setter
    def state(self, state: State) -> None:
        dimensions = self._engine.dimensions
        self._engine.restore(Generator(self.name, state=state, dimensions=dimensions)._engine)

    def stream(self, i: int) -> Generator:
        """A new generator, ``i`` streams on from where this one stands. Streams do not overlap.

        Stream 0 is a copy of this one, and ``stream(1).stream(1)`` is ``stream(2)``.
        """
        return self._split(whole("stream", i), 0, STREAM)

    def substream(self, j: int) -> Generator:
        """A new generator, ``j`` substreams on from where this one stands."""
        return self._split(0, whole("substream", j), SUBSTREAM)

    def jump(self, k: int) -> Generator:
        """Moves this generator past ``k`` uniforms, and returns it."""
        self._engine.jump(whole("a jump", k, 128))
        return self

    def uniforms(self, n: Shape | None = None, *, out: Floats | None = None) -> Floats:
        """An array of ``n`` uniforms or quasi-random points, or ``out`` filled with them."""
        out = self._array(n, out, self._engine.dimensions)
        self._engine.fill_uniforms(out.reshape(-1))
        return out

    def generate(self, n: int, draw: str = "uniform") -> NDArray[Any]:
        """What ``rng generate --draw`` gives, which for R, Java and the like is their own draw.

        ``draw`` is ``uniform``, ``int``, ``range:LO:HI``, ``normal``, ``exponential`` or
        ``shuffle:N``. Each shuffle is a row.
        """
        count = whole("n", n)
        data = self._engine.generate(draw, count)
        header = io.BytesIO(data[:_NPY_HEADER].tobytes())
        np.lib.format.read_magic(header)
        shape, _, dtype = np.lib.format.read_array_header_1_0(header)
        values = data[_NPY_HEADER:].view(dtype)
        return values.reshape(shape if shape[0] == count else (count, -1))

    @overload
    def sample(
        self,
        dist: One,
        n: Shape | None = None,
        *,
        method: str | None = None,
        antithetic: bool = False,
        latin: bool = False,
        until: float | None = None,
        out: Floats | None = None,
    ) -> Floats: ...
    @overload
    def sample(
        self,
        dist: Mapping[str, One],
        n: int | None = None,
        *,
        method: str | None = None,
        antithetic: bool = False,
        latin: bool = False,
        until: float | None = None,
        correlation: Correlations = (),
    ) -> dict[str, Floats]: ...
    def sample(
        self,
        dist: One | Mapping[str, One],
        n: Shape | None = None,
        *,
        method: str | None = None,
        antithetic: bool = False,
        latin: bool = False,
        until: float | None = None,
        correlation: Correlations = (),
        out: Floats | None = None,
    ) -> Floats | dict[str, Floats]:
        """An array of ``n`` variates, as ``rng sample`` gives them, or ``out`` filled with them.

        ``dist`` is a line such as ``"gamma(shape=2.5,scale=4)"``, a ``Distribution``, or the
        result of ``fit`` or ``rates``. For arrivals, ``until`` may take the place of ``n``.

        A mapping from names to distributions gives a table: a dictionary of arrays, each from a
        substream of its own. ``correlation={("a", "b"): 0.6}`` sets a rank correlation, and
        ``latin=True`` makes the rows of a table, or of a shape ``(n, d)``, a Latin hypercube.
        """
        is_table = isinstance(dist, Mapping) and spec_of(dist) is None
        names: list[Any] = list(dist) if isinstance(dist, Mapping) and is_table else []
        if is_table and (out is not None or isinstance(n, Sequence)):
            raise TypeError("a table takes a count of rows, and no out")
        columns: list[tuple[str | None, _native.Model]] = (
            [(str(name), model_of(own)) for name, own in dist.items()]
            if isinstance(dist, Mapping) and is_table
            else [(None, model_of(dist))]
        )
        if len(columns) > 1 and self._depth == SUBSTREAM:
            raise ValueError("each column of a table takes a substream; give each table a stream")
        # A lone distribution takes each axis of a quasi-random point in turn.
        width = len(columns) if is_table else self._engine.dimensions
        each = 1 if is_table else width
        if until is None or n is not None or out is not None or latin:
            out = self._array(n, out, max(width, 1))
            if latin and not is_table:
                each = math.prod(out.shape[1:])
        plan = _native.Plan(columns, method, antithetic, _pairs(correlation), latin, until, each)
        if out is None:
            values = self._engine.until(plan)
        else:
            given = self._engine.fill(plan, out.reshape(-1))
            values = out if given == out.size else out.reshape(-1)[:given]
        if is_table:
            return dict(zip(names, values.reshape(-1, width).T.copy(), strict=True))
        return values

    def draws(
        self,
        dist: One,
        *,
        method: str | None = None,
        antithetic: bool = False,
        until: float | None = None,
    ) -> _native.Draws:
        """An iterator that gives the values of ``sample``, one float for each ``next``.

        It reads this generator ahead, so give each iterator a stream of its own.
        """
        plan = _native.Plan([(None, model_of(dist))], method, antithetic, [], False, until, 1)
        return self._engine.draws(plan)

    def _array(self, n: Shape | None, out: Floats | None, width: int) -> Floats:
        out = _array(n, out, width)
        if self._engine.is_quasi_random and out.ndim > 1 and out.shape[-1] != width:
            raise ValueError(
                f"these points have {width} coordinate(s); for rows of {out.shape[-1]}, pass "
                f"dimensions={out.shape[-1]} to Generator, and give n as the number of rows"
            )
        return out

    def __getstate__(self) -> dict[str, Any]:
        return {**self.state, "depth": self._depth}

    def __setstate__(self, state: State) -> None:
        self._engine, self._depth = Generator(state=state)._engine, state["depth"]

    def __repr__(self) -> str:
        return f"<rngkit.Generator {self.name}>"


def _pairs(correlation: Correlations) -> list[str]:
    if isinstance(correlation, Mapping):
        return [f"{spelled(pair)}={spelled(value)}" for pair, value in correlation.items()]
    pairs = [correlation] if isinstance(correlation, str) else list(correlation)
    if not all(isinstance(pair, str) for pair in pairs):
        raise TypeError("correlation maps pairs of names to numbers, as in {('a', 'b'): 0.6}")
    return pairs


def _array(n: Shape | None, out: Floats | None, width: int) -> Floats:
    """A new array with rows of ``width`` values, or ``out`` once it is seen to suit."""
    if n is None and out is None:
        raise TypeError("give n, the number of values")
    lengths = () if n is None else n if isinstance(n, (tuple, list)) else (n,)
    shape = tuple(whole("n", length) for length in lengths) + ((width,) if width > 1 else ())
    if out is None:
        try:
            return np.empty(shape)
        except (MemoryError, ValueError):
            raise ValueError(f"{math.prod(shape):,} values do not fit in memory") from None
    if not isinstance(out, np.ndarray) or out.dtype != np.float64:
        raise TypeError("out must be an array of float64")
    if not (out.flags.c_contiguous and out.flags.writeable and out.flags.aligned):
        raise ValueError("out must be writable, aligned, and contiguous in C order")
    if (n is not None and out.shape != shape) or out.size % width:
        raise ValueError(f"out has the shape {out.shape}, which does not hold rows of {shape}")
    return out
