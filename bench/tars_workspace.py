"""Makes a TARS 3 workspace to time `health-check` on: about 1.8 kB and five links a note."""

import random
import sys
from pathlib import Path

from generate import SYLLABLES

WORDS = """the team agreed to review quarterly budget before launch and asked for a clearer plan
with owners dates
risks vendor contract roadmap hiring customer feedback""".split()  # noqa: SIM905
# Folder and kinds, repeated to give each its share of the notes.
PLACES = [
    *[("memory/people", ["person"])] * 3,
    ("memory/initiatives", ["initiative"]),
    ("memory/decisions", ["decision"]),
    ("memory/vendors", ["vendor"]),
    ("tasks", ["task"]),
    *[("journal/2026-05", ["journal", "meeting"])] * 3,
]
GUARDRAILS = {
    "block_patterns": {
        "ssn": r"\b\d{3}-\d{2}-\d{4}\b",
        "card": r"\b(?:\d{4}[- ]?){3}\d{4}\b",
        "api-key": r"(?i)api[_-]?key\s*[:=]\s*\S+",
        "password": r"(?i)(password|passwd|pwd)\s*[:=]\s*\S+",
        "aws-key": r"(?<![A-Z0-9])AKIA[A-Z0-9]{16}(?![A-Z0-9])",
    },
    "warn_patterns": {
        "birth-date": r"(?i)\b(dob|date of birth)\b",
        "salary": r"(?i)\bsalary\s*[:=]?\s*\$?\d+",
    },
    "negative_sentiment_patterns": {
        "responsiveness": r"(?i)\b(slow to respond|unresponsive)\b",
        "politics": r"(?i)\b(political|playing politics)\b",
        "collaboration": r"(?i)\b(difficult|hard) to work with\b",
        "reliability": r"(?i)\b(unreliable|incompetent|lazy)\b",
        "performance": r"(?i)\bunderperform\w*",
    },
}


def schemas() -> str:
    return "".join(
        f"{kind}:\n  required_tags: [tars/{kind}]\n"
        "  required_properties: [tars-summary, tars-created, tars-modified]\n"
        "  property_rules:\n    tars-status: {enum: [active, done]}\n    tars-created: {type: date}\n"
        for kind in dict.fromkeys(kind for _, kinds in PLACES for kind in kinds)
    )


def guardrails() -> str:
    lines = []
    for section, patterns in GUARDRAILS.items():
        label = "category" if section == "negative_sentiment_patterns" else "name"
        lines.append(f"{section}:\n")
        lines += [f"  - {label}: {name}\n    pattern: '{pattern}'\n" for name, pattern in patterns.items()]
    return "".join(lines)


def note(chooser: random.Random, names: list[str], number: int, kinds: list[str]) -> str:
    """One link in a hundred is broken, and as many paragraphs trip a guardrail."""

    def phrase(length: int) -> str:
        return " ".join(chooser.choices(WORDS, k=length))

    def rarely(text: str) -> str:
        return text if chooser.random() < 0.01 else ""

    def paragraph() -> str:
        link = f"[[{chooser.choice(names)}{rarely('x')}]]"
        return f"{phrase(23)} {link} {phrase(21)}{rarely(', but was slow to respond')}.\n"

    properties = {
        "tags": f"[{', '.join(f'tars/{kind}' for kind in kinds)}]",
        "aliases": f"[{names[number].split()[0]} {number}]",
        "tars-summary": phrase(8),
        "tars-status": "active",
        "tars-staleness": "seasonal",
        "tars-created": "2025-01-01",
        "tars-modified": f"2026-{1 + number % 12:02}-01",
    }
    head = "".join(f"{key}: {value}\n" for key, value in properties.items())
    body = "".join(f"\n## Part {part}\n\n{paragraph()}" for part in range(1, 6))
    return f"---\n{head}---\n# {names[number]}\n{body}"


def workspace(root: Path, notes: int) -> None:
    """The same arguments always give the same bytes."""
    chooser = random.Random(notes)
    distinct: dict[str, None] = {}
    while len(distinct) < notes:
        distinct[" ".join("".join(chooser.choices(SYLLABLES, k=3)).title() for _ in range(2))] = None
    names = list(distinct)
    (root / "_system").mkdir(parents=True)
    (root / "_system/schemas.yaml").write_text(schemas(), encoding="utf-8")
    (root / "_system/guardrails.yaml").write_text(guardrails(), encoding="utf-8")
    for number, name in enumerate(names):
        folder, kinds = PLACES[number % len(PLACES)]
        (root / folder).mkdir(parents=True, exist_ok=True)
        (root / folder / f"{name}.md").write_text(note(chooser, names, number, kinds), encoding="utf-8")


if __name__ == "__main__":
    match sys.argv[1:]:
        case [folder]:
            workspace(Path(folder), 10_000)
        case [folder, count]:
            workspace(Path(folder), int(count))
        case _:
            sys.exit("usage: tars_workspace.py DIR [NOTES]")
