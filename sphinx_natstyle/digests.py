"""Short digests, by which a change is noticed."""

import hashlib
import json
import os
from pathlib import Path


def digest(value: object) -> str:
    """Hashes nested tuples, lists, dicts and plain values; any other object by its `repr`."""
    return bytes_digest(json.dumps(value, default=repr, check_circular=False).encode())


def file_digest(path: Path) -> str | None:
    try:
        return bytes_digest(path.read_bytes())
    except OSError:
        return None


def bytes_digest(content: bytes) -> str:
    return hashlib.blake2b(content, digest_size=12).hexdigest()


def file_stamp(path: str) -> tuple[str, int, int] | None:
    """Returns what changes with the file, and is quicker than its digest."""
    try:
        status = os.stat(path)  # noqa: PTH116
    except OSError:
        return None
    return path, status.st_mtime_ns, status.st_size
