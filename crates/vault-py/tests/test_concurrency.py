import multiprocessing
import os
import sys
import threading
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from pathlib import Path

import pytest

from support import run, write
from vaultmd import Vault

needs_unix = pytest.mark.skipif(os.name != "posix", reason="needs fork and flock")


def test_threads_share_a_vault(tmp_path: Path) -> None:
    vault = Vault.open(write(tmp_path, {"Log.md": ""}))

    def work(number: int) -> int:
        vault.append("Log", str(number)).apply(replan=True)
        return vault.check().summary.errors

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(12))) == [0] * 12
    assert sorted(map(int, vault["Log"].text.split())) == list(range(12))


def test_a_process_pool_checks_vaults(vault: Vault) -> None:
    vaults = [vault, Vault.from_files({"a.md": "[[b]]"})]
    with ProcessPoolExecutor(1, multiprocessing.get_context("spawn")) as pool:
        assert list(pool.map(Vault.check, vaults)) == [one.check() for one in vaults]


@needs_unix
def test_a_call_lets_other_threads_run_and_a_fork_waits_for_it(tmp_path: Path) -> None:
    # In a process of its own, since a failure is a deadlock.
    done = run(sys.executable, "-W", "ignore", __file__, write(tmp_path, {"Log.md": ""}))
    assert (done.returncode, done.stdout) == (0, "['parent', 'child']\n"), done.stderr


def fork_during_a_call(folder: str) -> None:
    import fcntl
    import signal

    from vaultmd._calls import GATE

    vault = Vault.open(folder)
    plan = vault.append("Log", "parent")
    # Holding the folder's lock keeps `apply` in the extension until a third thread lets go.
    lock = os.open(folder, os.O_RDONLY)
    fcntl.flock(lock, fcntl.LOCK_EX)
    writer = threading.Thread(target=plan.apply)
    writer.start()
    while not GATE.calling:
        writer.join(0.01)
    writer.join(0.1)
    threading.Timer(0.2, fcntl.flock, [lock, fcntl.LOCK_UN]).start()
    if (child := os.fork()) == 0:
        signal.alarm(60)
        vault.append("Log", "child").apply()
        os._exit(0)
    os.waitpid(child, 0)
    vault.refresh()
    print(vault["Log"].text.split())


if __name__ == "__main__":
    fork_during_a_call(sys.argv[1])
