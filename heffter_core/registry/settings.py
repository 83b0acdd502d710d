"""Reading a registry file: the one that ships, or a user's."""

from __future__ import annotations

import tomllib
from pathlib import Path
from typing import Any, NamedTuple

from heffter_core.foundation.errors import BadInput, nearest
from heffter_core.foundation.files import check_format, decode, read_bytes

FORMAT = 1
_LISTS = ("files", "disable", "prefer")
_KEYS = ("format", *_LISTS, "references")


class Settings(NamedTuple):
    files: tuple[Path, ...] = ()
    disable: tuple[str, ...] = ()
    prefer: tuple[str, ...] = ()
    references: tuple[tuple[str, str], ...] = ()


def read_settings(path: Path) -> Settings:
    text, _ = decode(read_bytes(path, limit=1 << 20))
    try:
        data = tomllib.loads(text)
    except (ValueError, RecursionError) as error:
        raise BadInput(f"The registry file {path} is not valid TOML: {error}.") from None
    check_format(data.get("format", FORMAT), FORMAT, f"The registry file {path}")
    for key in data:
        if key not in _KEYS:
            raise BadInput(
                f"The registry file {path} has the unknown key {key!r}; the keys are "
                f"{', '.join(_KEYS)}.{nearest(key, _KEYS)}"
            )
    files, disable, prefer = (_texts(path, key, data.get(key, [])) for key in _LISTS)
    references = data.get("references", {})
    if not isinstance(references, dict) or not all(type(t) is str for t in references.values()):
        raise BadInput(f'In {path}, each line of [references] must be KEY = "text".')
    folder = path.resolve().parent
    paths = tuple(folder / Path(name).expanduser() for name in files)
    return Settings(paths, disable, prefer, tuple(references.items()))


def _texts(path: Path, key: str, value: Any) -> tuple[str, ...]:
    items = [value] if isinstance(value, str) else value
    if not isinstance(items, list) or not all(isinstance(item, str) for item in items):
        raise BadInput(f'In {path}, `{key}` must be a list of texts, such as ["a", "b"].')
    return tuple(item.strip() for item in items)
