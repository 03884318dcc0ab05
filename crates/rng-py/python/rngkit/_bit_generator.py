"""Our generators as NumPy's source of bits."""

from __future__ import annotations

import copy
from typing import Any

import numpy as np

from rngkit import _native
from rngkit._arguments import whole
from rngkit._generator import STREAM, SUBSTREAM, Generator, State


class BitGenerator(np.random.BitGenerator):
    """A source of bits for ``numpy.random.Generator``, and through that for SciPy.

    It takes the arguments of ``Generator``, or a ``Generator``, which it copies. NumPy's
    ``random`` gives the generator's own uniforms. A generator narrower than NumPy's words fills
    each from several draws, without bias.

    >>> np.random.Generator(BitGenerator("numpy", seed=42)).random()
    0.7739560485559633
    """

    def __init__(
        self,
        name: str | Generator | np.random.SeedSequence | None = None,
        seed: int | str | None = None,
        **keywords: Any,
    ) -> None:
        if hasattr(self, "_generator"):
            raise TypeError("a BitGenerator is set up only once; assign to its state")
        if not (name is None or isinstance(name, str)) and (seed is not None or keywords):
            raise TypeError("a seed and other keywords go with a generator's name")
        if isinstance(name, np.random.SeedSequence):
            # SciPy makes its own children in this way.
            generator = Generator(seed=int(name.generate_state(1, np.uint64)[0]))
        elif isinstance(name, Generator):
            generator = copy.copy(name)
        else:
            generator = Generator(name, seed, **keywords)
        # NumPy holds a bare pointer to this, which is used only under the lock.
        self._generator = generator
        self._origin = generator.state
        self._children = 0
        super().__init__([int(word) for word in self._origin["state"]])
        _native.bind(self.capsule, generator._engine)

    @property
    def state(self) -> dict[str, Any]:
        """As ``Generator.state``. It can be assigned to."""
        with self.lock:
            return {"bit_generator": type(self).__name__, **self._generator.state}

    @state.setter
    def state(self, state: State) -> None:
        other = type(self)(self._generator.name, state=state)
        with self.lock:
            self._generator.state = other._generator.state

    def stream(self, i: int) -> BitGenerator:
        """A new source, ``i`` streams on from where this one stands."""
        with self.lock:
            return type(self)(self._generator.stream(i))

    def substream(self, j: int) -> BitGenerator:
        """A new source, ``j`` substreams on from where this one stands."""
        with self.lock:
            return type(self)(self._generator.substream(j))

    def spawn(self, n_children: int) -> list[BitGenerator]:
        """Sources on the next streams or, if this one is a stream, on its next substreams."""
        depth = self._generator._depth
        if depth == SUBSTREAM:
            raise TypeError("a substream cannot be split further; spawn from its parent")
        with self.lock:
            first = self._children + 1
            self._children += whole("n_children", n_children)
            places = range(first, self._children + 1)
        origin = Generator(state=self._origin)
        split = origin.substream if depth == STREAM else origin.stream
        return [type(self)(split(place)) for place in places]

    def __reduce__(self) -> tuple[Any, ...]:
        kept = {"state": self.state, "depth": self._generator._depth, "children": self._children}
        return type(self), (Generator(state=self._origin),), kept

    def __setstate__(self, kept: Any) -> None:
        self.state, self._children = kept["state"], kept["children"]
        self._generator._depth = kept["depth"]

    def __repr__(self) -> str:
        return f"<rngkit.BitGenerator {self._generator.name}>"
