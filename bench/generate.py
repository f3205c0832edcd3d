"""Makes vaults and git histories to measure on. The same arguments always give the same bytes."""

import itertools
import json
import random
import subprocess
import sys
import time
from pathlib import Path

SYLLABLES = [consonant + vowel for consonant in "bdfgklmnprstvz" for vowel in "aeiou"]
VOCABULARY = 30_000
HUBS = 4
LINKS_IN_A_HUB = 10_000
NOTES_IN_A_FOLDER = 500
CHAIN = 100_000


class Writer:
    """Writes prose whose words, like those of real text, follow Zipf's law."""

    def __init__(self, notes: int) -> None:
        self.random = random.Random(notes)
        self.words = [self.invent_word() for _ in range(VOCABULARY)]
        self.weights = list(itertools.accumulate(1 / rank for rank in range(1, VOCABULARY + 1)))
        self.names = [f"{self.invent_word()} {self.invent_word()} {number}" for number in range(notes)]

    def invent_word(self) -> str:
        return "".join(self.random.choices(SYLLABLES, k=self.random.randint(1, 4)))

    def phrase(self, length: int) -> str:
        return " ".join(self.random.choices(self.words, cum_weights=self.weights, k=length))

    def link(self, source: int) -> str:
        """Mostly to a neighbour, often to a popular note, and now and then to nothing."""
        roll, count = self.random.random(), len(self.names)
        if roll < 0.005:
            return f"[[{self.phrase(2)}]]"
        near = (source + self.random.randint(-50, 50)) % count
        name = self.names[near if roll < 0.7 else int(count * self.random.random() ** 3)]
        return f"[[{name}#Details|details]]" if roll > 0.95 else f"[[{name}]]"

    def note(self, number: int) -> str:
        """About 2 kB and five links on average, with a long tail."""
        paragraphs = [
            f"{self.phrase(18)}. {self.phrase(20)} {self.link(number)}. {self.phrase(18)}."
            for _ in range(min(200, 1 + int(self.random.lognormvariate(1.1, 0.8))))
        ]
        head = f"---\ndescription: {self.phrase(12)}\ntags: [{self.phrase(1)}, topic/t{number % 40}]\n---\n"
        details = f"## Details\n\n- {self.phrase(6)}\n- `{self.phrase(2)}`\n"
        return f"{head}# {self.names[number]}\n\n" + "\n\n".join([*paragraphs, details])

    def hub(self) -> str:
        listed = self.random.sample(self.names, min(LINKS_IN_A_HUB, len(self.names) // 10))
        return "---\ntype: moc\n---\n" + "".join(f"- [[{name}]] -- {self.phrase(5)}\n" for name in listed)


def vault(root: Path, notes: int) -> None:
    """Writes `notes` notes, and a few hubs that each link to a tenth of them."""
    writer = Writer(notes)
    (root / ".obsidian").mkdir(parents=True)
    for number, name in enumerate(writer.names):
        folder = root / f"area {number // NOTES_IN_A_FOLDER}"
        folder.mkdir(exist_ok=True)
        (folder / f"{name}.md").write_text(writer.note(number), encoding="utf-8")
    for number in range(HUBS):
        (root / f"Hub {number}.md").write_text(writer.hub(), encoding="utf-8")


def history(root: Path, commits: int, days: int) -> None:
    """Makes `root` a repository whose commits, spread over the last `days`, each edit one note."""
    files = sorted(path for path in root.rglob("*") if path.is_file())
    notes = [path for path in files if path.suffix == ".md"]
    contents = {path: path.read_bytes() for path in files}
    chooser, now = random.Random(commits), int(time.time())
    stream = bytearray()
    for number in range(commits):
        moment = now - (commits - number) * days * 86_400 // commits
        stream += f"commit refs/heads/main\ncommitter B <b@example.com> {moment} +0000\ndata 0\n".encode()
        for path in [chooser.choice(notes)] if number else files:
            contents[path] += b"\n" if number else b""
            stream += (
                f"M 644 inline {path.relative_to(root).as_posix()}\ndata {len(contents[path])}\n".encode()
            )
            stream += contents[path] + b"\n"
    git = ["git", "-C", str(root)]
    subprocess.run([*git, "init", "-q", "-b", "main"], check=True)
    subprocess.run([*git, "fast-import", "--quiet"], input=stream, check=True)
    subprocess.run([*git, "reset", "-q", "--hard"], check=True)


def hostile(root: Path) -> None:
    """Writes a vault for each note of fixtures/hostile.json, and one that is a long chain of links."""
    notes = json.loads((Path(__file__).parents[1] / "fixtures/hostile.json").read_text(encoding="utf-8"))
    for note in notes["notes"]:
        (root / note["name"]).mkdir(parents=True)
        (root / note["name"] / "README.md").write_text("See [[a]].", encoding="utf-8")
        with (root / note["name"] / "a.md").open("w", encoding="utf-8") as file:
            for text, times in note["parts"]:
                file.writelines(text.replace("<n>", str(number)) for number in range(times))
    (root / "chain").mkdir()
    (root / "chain/README.md").write_text("[[n0]]", encoding="utf-8")
    for number in range(CHAIN):
        (root / f"chain/n{number}.md").write_text(f"[[n{number + 1}]]", encoding="utf-8")


if __name__ == "__main__":
    match sys.argv[1:]:
        case ["vault", folder, count]:
            vault(Path(folder), int(count))
        case ["history", folder, count, span]:
            history(Path(folder), int(count), int(span))
        case ["hostile", folder]:
            hostile(Path(folder))
        case _:
            sys.exit("usage: generate.py vault DIR NOTES | history DIR COMMITS DAYS | hostile DIR")
