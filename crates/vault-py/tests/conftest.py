import shutil
from pathlib import Path

import pytest

import vaultmd
from support import REPOSITORY


@pytest.fixture(autouse=True)
def fixed_clock(monkeypatch: pytest.MonkeyPatch) -> None:
    monkeypatch.setenv("VAULTMD_NOW", "2031-03-09T07:15:00Z")


@pytest.fixture(autouse=True)
def own_cache(monkeypatch: pytest.MonkeyPatch, tmp_path_factory: pytest.TempPathFactory) -> None:
    monkeypatch.setenv("VAULTMD_CACHE", str(tmp_path_factory.mktemp("vectors")))


@pytest.fixture
def garden(tmp_path: Path) -> Path:
    return shutil.copytree(REPOSITORY / "fixtures/garden", tmp_path / "garden")


@pytest.fixture
def vault(garden: Path) -> vaultmd.Vault:
    return vaultmd.Vault.open(garden)
