"""Lists, arrays, pandas objects and sources of bits, as the bytes of a file."""

from __future__ import annotations

import csv
import io
import itertools
import random
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
from numpy.typing import NDArray

_BLOCK = 1 << 17
_MIDNIGHT = re.compile(r"\d{4}-\d\d-\d\d[ T]00:00[:.0]*")
_WORDS = {1: "bytes", 4: "u32", 8: "u64"}


@dataclass
class Feed:
    """A file's bytes, and the flags that say how to read them."""

    blocks: Iterator[bytes]
    flags: dict[str, object] = field(default_factory=dict)

    def __call__(self) -> bytes:
        return next(self.blocks, b"")


def is_table(data: object) -> bool:
    """Whether it has named columns, as a mapping or a data frame has."""
    return isinstance(data, Mapping) or (hasattr(data, "columns") and hasattr(data, "items"))


def is_column(data: object) -> bool:
    """Whether it holds values, and is not the name of a column or a file."""
    return isinstance(data, Iterable) and not isinstance(data, (str, bytes))


def columns_of(table: Any) -> dict[Any, Any]:
    """The columns by name. A data frame may give two the same."""
    names = [name for name, _ in table.items()]
    if twice := [name for name in names if names.count(name) > 1]:
        raise ValueError(f"two columns are named {twice[0]!r}; rename one, or pass one alone")
    return dict(table.items())


def _as_array(values: Any) -> NDArray[Any]:
    """NumPy makes floats of a list of integers that reach past 2^63, and so loses their bits."""
    array = np.asarray(values)
    if array.dtype.kind == "f" and isinstance(values, (list, tuple)):
        if all(isinstance(value, int) and value >= 0 for value in values):
            return np.array(values, np.uint64)
    return array


def of_values(data: Any) -> Feed:
    """Plain numbers go as an npy file, and anything else as CSV, for the reader to judge."""
    if isinstance(data, (bytes, bytearray, memoryview)):
        return Feed(iter([bytes(data)]))
    if hasattr(data, "read"):
        content = data.read()
        return Feed(iter([content.encode() if isinstance(content, str) else content]))
    if is_table(data):
        return of_columns(columns_of(data))
    if not is_column(data) or isinstance(data, (set, frozenset)):
        raise TypeError(
            f"expected a list, an array, a pandas column or a path, not {type(data).__name__}"
        )
    if isinstance(data, Iterator):
        raise TypeError("an iterator may never end; pass a list of its values")
    array = _as_array(data)
    if array.dtype.names:
        return of_columns({name: array[name] for name in array.dtype.names})
    if array.size == 0:
        raise ValueError("the data holds no values")
    kind = array.dtype.kind
    is_whole = not np.ma.is_masked(data) and (kind != "f" or not np.isnan(array).any())
    if kind in "biufc" and is_whole:
        return Feed(_npy(array.dtype, array.shape, _blocks(array)))
    if array.ndim != 1:
        raise ValueError("data with missing values or text must be one column, or a data frame")
    name = getattr(data, "name", None)
    return of_columns({"value" if name is None else name: data})


def of_columns(columns: Mapping[Any, Any]) -> Feed:
    """A table as CSV."""
    if not all(map(is_column, columns.values())):
        raise TypeError("each column must be a list, an array or a pandas column")
    cells = [_cells(column) for column in columns.values()]
    if len({len(column) for column in cells}) > 1:
        raise ValueError(f"the columns differ in length: {[len(column) for column in cells]}")
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows([list(columns), *zip(*cells, strict=True)])
    return Feed(iter([text.getvalue().encode()]), {"header": "yes"})


def _cells(column: Iterable[Any]) -> list[str]:
    """Timestamps that are all at midnight are dates, whose times may be in the next column."""
    cells = [_cell(value) for value in column]
    if all(cell == "NA" or _MIDNIGHT.fullmatch(cell) for cell in cells):
        return [cell[:10] for cell in cells]
    return cells


def _cell(value: Any) -> str:
    if isinstance(value, np.timedelta64) and not np.isnat(value):
        value = value.astype("timedelta64[us]").item()
    text = "NA" if value is None or value is np.ma.masked else str(value)
    return "NA" if text in ("nan", "NaT", "<NA>") else text


def of_bits(source: Any) -> Feed:
    """What the battery judges: another library's generator, a function, or values."""
    if isinstance(source, np.random.BitGenerator):
        source = np.random.Generator(source)
    if isinstance(source, np.random.Generator):
        return _endless(lambda n: source.integers(0, 1 << 64, n, dtype=np.uint64))
    if isinstance(source, np.random.RandomState):
        return _endless(lambda n: source.randint(0, 1 << 32, n, dtype=np.uint32))
    if isinstance(source, random.Random):
        return _endless(lambda n: np.frombuffer(source.randbytes(4 * n), "<u4"))
    if callable(source):
        return _endless(source)
    if isinstance(source, np.ndarray) and _are_words(source):
        return _words(source.dtype, _blocks(source))
    return of_values(source)


def _endless(function: Callable[[int], Any]) -> Feed:
    def call() -> NDArray[Any]:
        given = function(_BLOCK)
        block = np.frombuffer(given, np.uint8) if isinstance(given, bytes) else _as_array(given)
        if block.dtype.kind not in "iuf" or block.ndim == 0 or block.size == 0:
            raise TypeError("the function must take a count, and give an array of so many numbers")
        return block

    def blocks() -> Iterator[NDArray[Any]]:
        yield first
        while (block := call()).dtype == first.dtype:
            yield block
        raise TypeError(f"the function gave {first.dtype} at first, and then {block.dtype}")

    first = call()
    if _are_words(first):
        return _words(first.dtype, blocks())
    return Feed(_npy(first.dtype, (1 << 60,), blocks()))


def _are_words(array: NDArray[Any]) -> bool:
    """Whether the values fill their unsigned type. The reader finds any narrower range."""
    if array.dtype.kind != "u" or array.itemsize not in _WORDS or array.size == 0:
        return False
    return bool(array.max() >= np.iinfo(array.dtype).max // 100 * 99)


def _words(dtype: np.dtype[Any], blocks: Iterable[NDArray[Any]]) -> Feed:
    little = (block.astype(dtype.newbyteorder("<"), copy=False).tobytes() for block in blocks)
    return Feed(little, {"input": _WORDS[dtype.itemsize]})


def _blocks(array: NDArray[Any]) -> Iterator[NDArray[Any]]:
    flat = array.reshape(-1)
    return (flat[start : start + _BLOCK] for start in range(0, flat.size, _BLOCK))


def _npy(
    dtype: np.dtype[Any], shape: tuple[int, ...], blocks: Iterable[NDArray[Any]]
) -> Iterator[bytes]:
    header = io.BytesIO()
    fields = {"descr": dtype.str, "fortran_order": False, "shape": shape}
    np.lib.format.write_array_header_1_0(header, fields)
    return itertools.chain([header.getvalue()], (block.tobytes() for block in blocks))
