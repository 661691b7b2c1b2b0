"""Keeping decoders quiet, without silencing the rest of the program that we are a guest in."""

import ctypes
import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from threading import Lock, get_ident
from typing import Any

from PIL import _imaging

_libtiff = Lock()  # it has one handler of errors for all threads
_opencv = Lock()  # and this has one level of logging


class _FromThread:
    """In place of a filter's pattern: it matches whatever one thread says."""

    def __init__(self) -> None:
        self.thread: int | None = get_ident()

    def match(self, message: str) -> bool:
        return get_ident() == self.thread


@contextmanager
def without_warnings() -> Iterator[None]:
    """Ignore this thread's warnings. `catch_warnings` would swap the filters of every thread."""
    filters: Any = warnings.filters
    pattern = _FromThread()
    filters.insert(0, ignored := ("ignore", pattern, Warning, None, 0))
    try:
        yield
    finally:
        pattern.thread = None  # another thread may have copied the filters
        with suppress(ValueError):
            filters.remove(ignored)


@contextmanager
def without_libtiff_errors() -> Iterator[None]:
    """Stop Pillow's libtiff from printing its complaints past Python, where it can be reached."""
    try:
        set_handler = ctypes.CDLL(_imaging.__file__).TIFFSetErrorHandler
    except (OSError, AttributeError):
        set_handler = None
    if set_handler is None:
        yield
        return
    set_handler.argtypes, set_handler.restype = [ctypes.c_void_p], ctypes.c_void_p
    with _libtiff:
        handler = set_handler(None)
        try:
            yield
        finally:
            set_handler(handler)


@contextmanager
def strict_tifffile() -> Iterator[None]:
    """Raise OSError if tifffile logs an error on this thread: it would go on, with zeros for what is lost."""
    thread, levels, log = get_ident(), [0], logging.getLogger("tifffile")

    def passes(record: logging.LogRecord) -> bool:
        if get_ident() == thread:
            levels.append(record.levelno)
        return get_ident() != thread

    log.addFilter(passes)
    try:
        yield
    finally:
        log.removeFilter(passes)
    if max(levels) >= logging.ERROR:
        raise OSError("the TIFF's tags are damaged")


@contextmanager
def without_opencv_log() -> Iterator[None]:
    import cv2

    log: Any = getattr(cv2.utils, "logging", cv2)  # it has moved since OpenCV 4.10
    with _opencv:
        level = log.setLogLevel(0)
        try:
            yield
        finally:
            log.setLogLevel(level)
