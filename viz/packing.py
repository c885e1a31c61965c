"""Plain data with runs of bytes, packed for a browser. `assets/page/packed.js` unpacks it."""

import gzip
import json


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
