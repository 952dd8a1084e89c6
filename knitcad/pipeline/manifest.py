"""What an output folder remembers: which files are knitcad's, and what each part was built from."""

import json
from contextlib import suppress
from dataclasses import asdict, dataclass, field
from pathlib import Path, PurePosixPath
from typing import Any, NamedTuple

from knitcad.calculation.results import PartResult


@dataclass(frozen=True)
class PartRecord:
    fingerprint: str  # of the code and the inputs
    formats: frozenset[str]
    result: PartResult
    bill: list[list[Any]]  # its rows of bom.csv
    files: dict[str, str]  # the digest of each

    def to_dict(self) -> dict[str, Any]:
        return {
            "fingerprint": self.fingerprint,
            "formats": sorted(self.formats),
            "result": self.result.to_dict(),
            "bill": self.bill,
            "files": self.files,
        }

    @classmethod
    def from_dict(cls, data: dict[str, Any]) -> "PartRecord":
        result = PartResult.from_dict(data["result"])
        return cls(data["fingerprint"], frozenset(data["formats"]), result, list(data["bill"]), dict(data["files"]))


@dataclass(frozen=True)
class Summaries:
    """The files that cover all parts."""

    fingerprint: str = ""  # of what they were made from
    files: dict[str, str] = field(default_factory=dict)  # the digest of each


@dataclass(frozen=True)
class Records:
    parts: dict[str, PartRecord] = field(default_factory=dict)
    sweep: tuple[str, ...] = ()  # the files of the last sweep
    summaries: Summaries = field(default_factory=Summaries)


class Stamp(NamedTuple):
    """How a file stood when it had this digest."""

    digest: str
    size: int
    written: int
    touched: int

    @classmethod
    def of(cls, path: Path, digest: str) -> "Stamp":
        status = path.stat()
        return cls(digest, status.st_size, status.st_mtime_ns, status.st_ctime_ns)


def _is_inside(name: str) -> bool:
    return not (PurePosixPath(name).is_absolute() or ".." in name.split("/") or "\\" in name or ":" in name)


@dataclass(frozen=True)
class Manifest:
    owned: dict[str, list[str]] = field(default_factory=dict)  # each file's digest; two while it is being replaced
    records: Records = field(default_factory=Records)
    stamps: dict[str, Stamp] = field(default_factory=dict)

    def to_json(self) -> str:
        parts = {name: record.to_dict() for name, record in self.records.parts.items()}
        records = {"parts": parts, "sweep": self.records.sweep, "summaries": asdict(self.records.summaries)}
        return json.dumps({"owned": self.owned, "records": records, "stamps": self.stamps})

    @classmethod
    def read(cls, path: Path) -> "Manifest":
        """As much as can be read. Without its records, a folder is only rebuilt."""
        owned, records, stamps = {}, Records(), {}
        with suppress(OSError, ValueError, KeyError, TypeError, AttributeError):
            data = json.loads(path.read_text(encoding="utf-8"))
            owned = {name: list(digests) for name, digests in data["owned"].items() if _is_inside(name)}
            parts = {name: PartRecord.from_dict(part) for name, part in data["records"].get("parts", {}).items()}
            summaries = Summaries(**data["records"].get("summaries", {}))
            records = Records(parts, tuple(data["records"].get("sweep", ())), summaries)
            stamps = {name: Stamp(*stamp) for name, stamp in data.get("stamps", {}).items()}
        return cls(owned, records, stamps)
