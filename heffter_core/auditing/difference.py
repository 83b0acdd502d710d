"""What was gained and lost since an earlier audit, which its JSON records set by set."""

from __future__ import annotations

import base64
import zlib
from pathlib import Path
from typing import Any, NamedTuple

import attrs
import numpy as np

from heffter_core.auditing.coverage import CONSTRUCTED, IMPOSSIBLE, SEARCH, Coverage
from heffter_core.auditing.gaps import Gap, describe
from heffter_core.foundation.errors import BadInput
from heffter_core.foundation.files import check_format, decode, load_json, read_bytes
from heffter_core.foundation.vectors import Vector
from heffter_core.model.spec import Family

FORMAT = 1
# The status of an admissible set that lies outside the region.
OUTSIDE = 4
_MOST_SETS = 1 << 25


def _all_statuses(coverage: Coverage) -> Vector:
    statuses = np.full(len(coverage.inside), OUTSIDE, np.uint8)
    statuses[coverage.inside] = coverage.statuses
    return statuses  # type: ignore[return-value]


def encode(coverage: Coverage) -> str:
    """One byte for each admissible set, deflated, in base 64."""
    return base64.b64encode(zlib.compress(_all_statuses(coverage).tobytes())).decode()


class Earlier(NamedTuple):
    name: str
    statuses: Vector

    @classmethod
    def of(cls, name: str, coverage: Coverage) -> Earlier:
        return cls(name, _all_statuses(coverage))

    @classmethod
    def read(cls, path: Path, family: Family) -> Earlier:
        text, _ = decode(read_bytes(path, 1 << 28))
        no_audit = f"{path} is not the JSON of an audit. Write one with `heffter audit --json`."
        try:
            data = load_json(text)
            version, region, statuses = data["format"], data["region"], data["statuses"]
        except (ValueError, KeyError, TypeError) as error:
            raise BadInput(
                f"{no_audit} {error}" if isinstance(error, BadInput) else no_audit
            ) from None
        check_format(version, FORMAT, path)
        try:
            theirs = Family(**{name: region[name] for name in attrs.fields_dict(Family)})
            inflater = zlib.decompressobj()
            raw = inflater.decompress(base64.b64decode(statuses), _MOST_SETS)
            if not inflater.eof or max(raw) > OUTSIDE:
                raise ValueError("the statuses are cut short")
        except (ValueError, KeyError, TypeError, zlib.error) as error:
            raise BadInput(f"The audit in {path} is damaged, so run it again: {error}") from None
        if theirs != family:
            raise BadInput(
                f"{path} is an audit of {theirs}, and this one is of {family}. "
                "Give the same kind, properties, t and λ."
            )
        return cls(str(path), np.frombuffer(raw, np.uint8))


class Difference(NamedTuple):
    against: str
    # How many sets both audits cover.
    compared: int
    changes: dict[str, list[Gap]]

    def count(self, change: str) -> int:
        return sum(gap.size for gap in self.changes[change])

    def to_json(self) -> dict[str, Any]:
        return {
            "against": self.against,
            "compared": self.compared,
            **{change: self.count(change) for change in self.changes},
            "descriptions": {
                change: [gap.to_json() for gap in gaps] for change, gaps in self.changes.items()
            },
        }


def compare(coverage: Coverage, earlier: Earlier) -> Difference:
    """Gained sets were undecided and are now settled; lost ones the reverse."""
    padded = np.full(len(coverage.inside), OUTSIDE, np.uint8)
    padded[: len(earlier.statuses)] = earlier.statuses[: len(padded)]
    before = padded[coverage.inside]
    common = before != OUTSIDE
    before, now, sets = before[common], coverage.statuses[common], coverage.sets[common]
    masks = {
        "gained": (before >= SEARCH) & (now < SEARCH),
        "lost": (before < SEARCH) & (now >= SEARCH),
        "reversed": (np.minimum(before, now) == CONSTRUCTED)
        & (np.maximum(before, now) == IMPOSSIBLE),
    }
    registry, where = coverage.planner.registry, coverage.region.where
    changes = {name: describe(registry, sets, mask, where) for name, mask in masks.items()}
    return Difference(earlier.name, len(sets), changes)
