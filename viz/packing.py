"""Plain data with runs of bytes, packed for a browser. `assets/page/packed.js` unpacks it."""

import gzip
import json

import numpy as np


def joined(data: object) -> bytes:
    """Return data as a line of JSON and then all its bytes, for which it has `{"bytes": [start, stop]}`."""
    arrays = bytearray()

    def place(array: bytes) -> dict[str, list[int]]:
        arrays.extend(array)
        return {"bytes": [len(arrays) - len(array), len(arrays)]}

    line = json.dumps(data, default=place, separators=(",", ":"), allow_nan=False)
    return line.encode() + b"\n" + arrays


def packed(data: object, level: int = 6) -> bytes:
    """Return data joined, and compressed by gzip at a `level`."""
    return gzip.compress(joined(data), level, mtime=0)


def in_single_precision(numbers: bytes) -> bytes:
    """Return little-endian float64 rounded to float32, but still as float64. Their zeros compress well."""
    return np.frombuffer(numbers, "<f8").astype("<f4").astype("<f8").tobytes()
