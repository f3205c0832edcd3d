import os
import pickle
import sys
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import pytest

from support import COMMAND, run, write, write_model
from vaultmd import InvalidArgumentError, InvalidModelError, Vault

NOTES = {"April.md": "More rain.", "Shed.md": "A spade."}


def embed(texts: list[str]) -> list[list[bool]]:
    return [["rain" in text or "drizzle" in text, "spade" in text] for text in texts]


def found(vault: Vault) -> list[str]:
    return [hit.path for hit in vault.search("drizzle").results]


def test_a_callable_embeds_each_note_once() -> None:
    seen: list[str] = []

    def noting(texts: list[str]) -> Any:
        seen.extend(texts)
        return (tuple(row) for row in embed(texts))

    vault = Vault.from_files(NOTES, model=noting)
    assert (found(vault), vault.search("rain").method) == (["April.md"], "hybrid")
    assert Vault.from_files(NOTES).search("rain").method == "keywords"
    seen.clear()
    vault.set_file("May.md", "Less rain.")
    assert found(vault) == ["April.md", "May.md"]
    assert seen == ["May", "Less rain.", "drizzle"]


def test_a_folder_is_read_at_once_and_survives_pickling(tmp_path: Path) -> None:
    with pytest.raises(InvalidModelError, match=r"has no `config\.json`"):
        Vault.from_files(NOTES, model=tmp_path)
    write_model(tmp_path)
    for model in (tmp_path, str(tmp_path), embed):
        assert found(pickle.loads(pickle.dumps(Vault.from_files(NOTES, model=model)))) == ["April.md"]


def test_a_downloaded_model_goes_by_its_name() -> None:
    assert run(COMMAND, "model", "get").returncode == 0
    vault = pickle.loads(pickle.dumps(Vault.from_files(NOTES, model="Xenova/all-MiniLM-L6-v2")))
    assert found(vault)[0] == "April.md"
    with pytest.raises(InvalidModelError, match="vaultmd model get some/other"):
        Vault.from_files(NOTES, model="some/other")


@pytest.mark.parametrize(
    ("model", "words"),
    [
        (lambda texts: None, "a list of numbers for each text"),
        (lambda texts: [0.5] * len(texts), "a list of numbers for each text"),
        (lambda texts: texts, "a list of numbers for each text"),
        (lambda texts: [[[1.0]]] * len(texts), "a list of numbers for each text"),
        (lambda texts: [[1.0]], "1 vector for 4 texts"),
        (lambda texts: [[1.0] * len(text) for text in texts], "vectors of 5 and of 10 numbers"),
        (lambda texts: [[float("nan")]] * len(texts), "holds NaN"),
    ],
)
def test_an_unsound_answer_is_an_error(model: Callable[[list[str]], Any], words: str) -> None:
    with pytest.raises(InvalidModelError, match=words):
        found(Vault.from_files(NOTES, model=model))


def test_what_cannot_be_a_model_is_refused() -> None:
    wrong: Any = 3
    with pytest.raises(TypeError, match="a name, a folder or a function"):
        Vault.from_files(NOTES, model=wrong)


def test_an_exception_is_the_cause_and_an_interrupt_stays_one() -> None:
    troubles: list[BaseException] = [KeyboardInterrupt(), KeyError("no quota")]

    def failing(texts: list[str]) -> Any:
        if troubles:
            raise troubles.pop()
        return embed(texts)

    vault = Vault.from_files(NOTES, model=failing)
    with pytest.raises(InvalidModelError, match="the model raised KeyError: 'no quota'") as caught:
        found(vault)
    assert isinstance(caught.value.__cause__, KeyError)
    with pytest.raises(KeyboardInterrupt):
        found(vault)
    assert found(vault) == ["April.md"]


@pytest.mark.skipif(os.name != "posix", reason="needs fork")
def test_a_model_never_deadlocks(tmp_path: Path) -> None:
    # In a process of its own, which is ended if it hangs.
    done = run(sys.executable, "-W", "ignore", __file__, write(tmp_path, NOTES))
    assert (done.returncode, done.stdout) == (0, "done\n"), done.stderr


def share_a_model_that_forks_and_calls_back(folder: str) -> None:
    def meddling(texts: list[str]) -> Any:
        if os.fork() == 0:
            os._exit(0)
        os.wait()
        return embed(texts)

    def work(number: int) -> list[str]:
        vault.append("Shed", str(number)).apply(replan=True)
        vault.add_links("Shed", preset="meaning")
        return found(vault)

    vault = Vault.open(folder, model=meddling)
    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(work, range(8))) == [["April.md"]] * 8
    looping: Vault = Vault.open(folder, model=lambda _: looping.search("rain").results)
    with pytest.raises(InvalidModelError) as caught:
        looping.add_links("Shed", preset="meaning")
    assert isinstance(caught.value.__cause__, InvalidArgumentError)
    print("done")


if __name__ == "__main__":
    share_a_model_that_forks_and_calls_back(sys.argv[1])
