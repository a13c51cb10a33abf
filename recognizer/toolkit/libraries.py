"""Loads TensorFlow and LiteRT quietly and only when they are needed, since either may be missing or broken."""

import contextlib
import io
import os
import sys
import tempfile
from collections.abc import Callable, Iterator
from functools import partial
from typing import Any

from myosphere_core.errors import UserError


def tensorflow() -> Any:
    """Import and return TensorFlow, or raise a `UserError` that says how to install it."""
    os.environ.setdefault("TF_CPP_MIN_LOG_LEVEL", "3")
    try:
        with suppressed_output():
            import tensorflow
    except Exception as error:  # noqa: BLE001 - a broken install fails in many ways
        raise UserError(
            f"Training needs TensorFlow, which will not load ({error}). "
            'Install it with `pip install ".[train]"` in Myosphere\'s folder. '
            "It needs a 64-bit Python, a processor with AVX, and on Windows Microsoft's Visual C++ Redistributable."
        ) from None
    return tensorflow


def litert() -> Callable[..., Any]:
    """Return a function that makes a LiteRT interpreter from `model_content`. The caller handles a failed import."""
    from ai_edge_litert.interpreter import Interpreter, OpResolverType

    # The default delegate announces itself on standard error, and gains nothing at our sizes.
    plain = OpResolverType.BUILTIN_WITHOUT_DEFAULT_DELEGATES
    return partial(Interpreter, num_threads=1, experimental_op_resolver_type=plain)


@contextlib.contextmanager
def suppressed_output() -> Iterator[None]:
    """Discard all output inside the block.

    TensorFlow's C++ code writes notices straight to standard error, whatever its log level.
    """
    sys.stderr.flush()
    kept = os.dup(2)
    try:
        with tempfile.TemporaryFile() as sink, contextlib.redirect_stdout(io.StringIO()):
            os.dup2(sink.fileno(), 2)
            yield
    finally:
        os.dup2(kept, 2)
        os.close(kept)
