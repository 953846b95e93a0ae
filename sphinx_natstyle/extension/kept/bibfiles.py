"""Opens the project's .bib files, from the cache if none has changed."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from ...database.blocks import KEYLESS_TYPES, Block, split_blocks
from ...database.decoding import decode
from ...digests import digest, file_digest
from ...problems import Problem
from ..log import logger
from .cache import CacheFile


class Bibfiles(NamedTuple):
    digest: str
    blocks: dict[str, list[Block]]
    problems: list[Problem]


def open_bibfiles(paths: Sequence[Path], encoding: str | None, cache: CacheFile) -> Bibfiles:
    """The status lines are sphinxcontrib-bibtex's. Raises SettingError."""
    current = digest([encoding, [(str(path), file_digest(path)) for path in paths]])
    cached: Bibfiles | None = cache.load()
    if cached and cached.digest == current:
        logger.info("checking bibtex cache... up to date")
        return cached
    logger.info("checking bibtex cache... out of date")
    files = Bibfiles(current, {}, [])
    for path in paths:
        source = str(path)
        try:
            text, problems = decode(path.read_bytes(), source, encoding)
        except OSError as error:
            message = f"could not open bibtex file {path}: {error.strerror}"
            text, problems = "", [Problem("bibtex.bibfile_error", message)]
        files.problems.extend(problems)
        files.blocks[source] = split_blocks(text, source)
        count = sum(block.type not in KEYLESS_TYPES for block in files.blocks[source])
        logger.info("parsing bibtex file %s... parsed %d entries", path, count)
    cache.save(files)
    return files
