"""What may stand for an embedding model."""

import os
from collections.abc import Callable, Iterable
from typing import Any

from ._arguments import StrPath

Embed = Callable[[list[str]], Iterable[Any]]
Model = StrPath | Embed


def named(model: Model | None) -> str | Embed | None:
    """A folder is made absolute, so that a pickled vault finds it. A downloaded model keeps its name."""
    if isinstance(model, str) and not os.path.exists(model):
        return model
    if isinstance(model, str | os.PathLike):
        return os.path.abspath(model)
    if model is None or callable(model):
        return model
    hint = "; pass its `encode`" if hasattr(model, "encode") and not isinstance(model, bytes) else ""
    raise TypeError(
        f"`model` is a name, a folder or a function from texts to vectors, not {type(model).__name__}{hint}"
    )
