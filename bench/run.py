"""Times whole commands, with vaultmd beside hyalo and ripgrep. See docs/speed.md."""

import argparse
import json
import os
import resource
import shutil
import statistics
import subprocess
import sys
import tempfile
import time
from dataclasses import dataclass
from pathlib import Path

PEERS = {
    "ripgrep": ["rg", "-c", r"\[\[", "."],
    "hyalo": "hyalo find --broken-links --fields links --limit 0 --format json --no-hints".split(),  # noqa: SIM905
}
GRAPH_COMMANDS = ["health", "triangles", "bridges", "clusters", "hubs", "gaps", "betweenness", "export"]
HOSTILE_COMMANDS = [
    "check",
    "check --json",
    "health --mode full",
    "graph bridges",
    "search word",
    "suggest README",
    "fix --dry-run",
    "mv README.md Start.md --dry-run",
]
CAP_BYTES, CAP_SECONDS = 1 << 30, 10


@dataclass(frozen=True)
class Command:
    arguments: list[str]
    stdin: str = ""


@dataclass(frozen=True)
class Cost:
    wall_ms: float
    cpu_ms: float
    peak_mib: float


def run_once(command: Command, folder: Path) -> Cost:
    start = time.perf_counter()
    child = subprocess.Popen(command.arguments, cwd=folder, stdin=subprocess.PIPE, stdout=subprocess.DEVNULL)
    if child.stdin is not None:
        child.stdin.write(command.stdin.encode())
        child.stdin.close()
    _, status, usage = os.wait4(child.pid, 0)
    wall = time.perf_counter() - start
    child.returncode = os.waitstatus_to_exitcode(status)
    if child.returncode not in (0, 1):
        sys.exit(f"{command.arguments} ended with status {child.returncode}")
    peak_kib = usage.ru_maxrss / (1024 if sys.platform == "darwin" else 1)
    return Cost(wall * 1000, (usage.ru_utime + usage.ru_stime) * 1000, peak_kib / 1024)


def measure(commands: dict[str, Command], folder: Path, runs: int) -> dict[str, Cost]:
    """Medians. The commands take turns, so that a slow spell falls on all of them."""
    run_once(next(iter(commands.values())), folder)
    rounds = [{name: run_once(command, folder) for name, command in commands.items()} for _ in range(runs)]
    return {
        name: Cost(
            statistics.median(costs[name].wall_ms for costs in rounds),
            statistics.median(costs[name].cpu_ms for costs in rounds),
            statistics.median(costs[name].peak_mib for costs in rounds),
        )
        for name in commands
    }


def own_commands(binary: str, folder: Path) -> dict[str, Command]:
    """Each command, on the middle note by path, and on the most linked one for the move."""
    export = subprocess.Popen(
        [binary, "graph", "export", "--format", "json"], cwd=folder, stdout=subprocess.PIPE
    )
    # A child's peak memory starts from its parent's, so another process reads the large answer.
    choose = (
        "import json, sys; nodes = json.load(sys.stdin)['nodes']; "
        "print(nodes[len(nodes) // 2]['path']); print(max(nodes, key=lambda n: n['in_degree'])['path'])"
    )
    note, popular = subprocess.check_output(
        [sys.executable, "-c", choose], stdin=export.stdout, text=True
    ).splitlines()
    export.wait()
    event = {
        "hook_event_name": "PostToolUse",
        "tool_name": "Write",
        "tool_input": {"file_path": str(folder / note)},
    }
    arguments = {
        "check": ["check"],
        "check NOTE": ["check", note],
        "health --mode full": ["health", "--mode", "full"],
        **{f"graph {name}": ["graph", name] for name in GRAPH_COMMANDS},
        "search": ["search", Path(note).stem],
        "suggest NOTE": ["suggest", note],
        "mv --dry-run": ["mv", popular, "Moved by the benchmark.md", "--dry-run"],
    }
    commands = {name: Command([binary, *rest]) for name, rest in arguments.items()}
    return commands | {"hook": Command([binary, "hook"], json.dumps(event))}


def print_table(title: str, costs: dict[str, Cost], smaller: dict[str, Cost] | None = None) -> None:
    print(f"\n## {title}\n\n| Command | Wall, ms | CPU, ms | Peak, MiB | Against |\n|---|--:|--:|--:|---|")
    for name, cost in costs.items():
        if smaller:
            against = (
                f"{cost.wall_ms / smaller[name].wall_ms:.1f}x the time and "
                f"{cost.peak_mib / smaller[name].peak_mib:.1f}x the memory of the last size"
            )
        else:
            against = f"{cost.wall_ms / next(iter(costs.values())).wall_ms:.2f}x the time of the first row"
        print(
            f"| {name} | {cost.wall_ms:.0f} | {cost.cpu_ms:.0f} | {cost.peak_mib:.0f} | {against} |",
            flush=True,
        )


def generate(*arguments: object) -> None:
    """In a process of its own, which keeps this one small."""
    subprocess.run(
        [sys.executable, str(Path(__file__).with_name("generate.py")), *map(str, arguments)], check=True
    )


def try_hostile(binary: str, root: Path) -> bool:
    """Runs each command on each hostile vault under the caps, and says whether all ended in order."""

    def cap() -> None:
        resource.setrlimit(resource.RLIMIT_AS, (CAP_BYTES, CAP_BYTES))
        resource.setrlimit(resource.RLIMIT_CPU, (CAP_SECONDS, CAP_SECONDS))

    generate("hostile", root)
    print("\n## Hostile vaults\n\n| Vault | Most CPU, ms | Peak, MiB | Stopped |\n|---|--:|--:|---|")
    all_ended = True
    for vault in sorted(root.iterdir()):
        cpu, peak, stopped = 0.0, 0, []
        for command in HOSTILE_COMMANDS:
            quiet = subprocess.DEVNULL
            child = subprocess.Popen(
                [binary, *command.split()], cwd=vault, stdout=quiet, stderr=quiet, preexec_fn=cap
            )
            _, status, usage = os.wait4(child.pid, 0)
            child.returncode = os.waitstatus_to_exitcode(status)
            cpu, peak = max(cpu, usage.ru_utime + usage.ru_stime), max(peak, usage.ru_maxrss)
            if child.returncode not in (0, 1, 2):
                stopped.append(f"`{command}` ({child.returncode})")
        print(f"| {vault.name} | {cpu * 1000:.0f} | {peak / 1024:.0f} | {', '.join(stopped)} |", flush=True)
        all_ended &= not stopped
    return all_ended


def main() -> None:
    parser = argparse.ArgumentParser(prog="scripts/bench", description=__doc__)
    parser.add_argument(
        "vaults", nargs="*", type=Path, help="vaults to measure on; nothing is written to them"
    )
    parser.add_argument(
        "--notes", nargs="+", type=int, default=[], help="also generate vaults of these sizes"
    )
    parser.add_argument(
        "--commits", type=int, help="also time `health` on a copy of each vault with this history"
    )
    parser.add_argument(
        "--days", type=int, default=1825, help="how long that history is (default: five years)"
    )
    parser.add_argument("--hostile", action="store_true", help="try hostile notes in 1 GiB and 10 s (Linux)")
    parser.add_argument("--runs", type=int, default=7, help="runs of each command")
    parser.add_argument("--no-peers", action="store_true", help="leave out hyalo and ripgrep")
    parser.add_argument("--binary", default="vaultmd", help="the vaultmd to measure")
    options = parser.parse_args()
    if not (options.vaults or options.notes or options.hostile):
        parser.error("name a vault, or give --notes or --hostile")
    peers = {} if options.no_peers else {name: Command(arguments) for name, arguments in PEERS.items()}

    with tempfile.TemporaryDirectory() as scratch:
        for number, vault in enumerate(path.resolve() for path in options.vaults):
            print_table(vault.name, measure(own_commands(options.binary, vault) | peers, vault, options.runs))
            if options.commits:
                copy = shutil.copytree(
                    vault, Path(scratch, f"git {number}"), ignore=shutil.ignore_patterns(".git")
                )
                health = {"health": Command([options.binary, "health", "--mode", "full"])}
                without = measure(health, copy, options.runs)["health"]
                generate("history", copy, options.commits, options.days)
                costs = {"without git": without, "with git": measure(health, copy, options.runs)["health"]}
                print_table(f"health --mode full, {options.commits} commits in {options.days} days", costs)
        smaller = None
        for notes in sorted(options.notes):
            vault = Path(scratch, str(notes))
            generate("vault", vault, notes)
            costs = measure(own_commands(options.binary, vault) | peers, vault, options.runs)
            print_table(f"{notes} generated notes", costs, smaller)
            smaller = costs
        if options.hostile and not try_hostile(options.binary, Path(scratch, "hostile")):
            sys.exit("a command was stopped by a cap")


if __name__ == "__main__":
    main()
