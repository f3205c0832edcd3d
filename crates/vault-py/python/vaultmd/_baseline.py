"""Findings that are accepted for now."""

import json
from dataclasses import dataclass

from . import _native
from ._calls import call
from .results import CheckReport


@dataclass(frozen=True, repr=False)
class Baseline:
    """The content of a file for `vaultmd check --baseline`."""

    content: bytes

    @classmethod
    def of(cls, report: CheckReport) -> "Baseline":
        """A baseline that accepts exactly these findings."""
        return cls(call(_native.baseline_of, json.dumps(report._data)).encode())

    def subtract_from(self, report: CheckReport) -> CheckReport:
        """`report` without the accepted findings."""
        return CheckReport(
            json.loads(call(_native.subtract_baseline, self.content, json.dumps(report._data)))
        )
