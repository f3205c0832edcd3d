"""Drives `vaultmd mcp` with the official Python client."""

import asyncio
import os
import shutil
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager
from pathlib import Path
from typing import Any

import pytest
from jsonschema import Draft202012Validator
from mcp import Client, StdioServerParameters

FIXTURES = Path(__file__).resolve().parents[4] / "fixtures"


@asynccontextmanager
async def serving(vault: Path, mode: str = "auto") -> AsyncIterator[Client]:
    server = StdioServerParameters(command=os.environ["VAULTMD"], args=["mcp", "--vault", str(vault)])
    async with Client(server, mode=mode, read_timeout_seconds=120) as client:
        yield client


async def call(client: Client, tool: str, **arguments: Any) -> Any:
    result = await client.call_tool(tool, arguments)
    assert not result.is_error, result
    return result.structured_content


@pytest.mark.parametrize("mode", ["auto", "legacy"])
def test_a_note_is_written_found_and_taken_back(tmp_path: Path, mode: str) -> None:
    (tmp_path / "Kiln.md").write_text("Fires [[Clay]].\n")

    async def session() -> None:
        async with serving(tmp_path, mode) as client:
            assert (await call(client, "check"))["summary"]["errors"] == 1
            await call(client, "create_note", path="Clay", frontmatter={"cone": 6}, body="Wet earth.\n")
            assert (await call(client, "read_note", file="Clay"))["frontmatter"] == {"cone": 6}
            assert (await call(client, "check"))["summary"]["errors"] == 0

            (tmp_path / "Slip.md").write_text("Runny earth.\n")
            found = (await call(client, "search", query="earth"))["results"]
            assert {hit["path"] for hit in found} == {"Clay.md", "Slip.md"}

            assert (await call(client, "undo"))["changed"] == ["Clay.md"]
            missing = await client.call_tool("read_note", {"file": "Clay"})
            assert missing.is_error
            assert missing.structured_content["error"]["code"] == "not-found"

    asyncio.run(session())
    assert not (tmp_path / "Clay.md").exists()


@pytest.mark.parametrize(("fixture", "own"), [("garden", "set_property"), ("tars-v3", "workspace_map")])
def test_every_tool_has_a_valid_schema(tmp_path: Path, fixture: str, own: str) -> None:
    vault = shutil.copytree(FIXTURES / fixture, tmp_path / "vault")

    async def session() -> None:
        async with serving(vault) as client:
            tools = (await client.list_tools()).tools
            assert {"check", "health", "search", "read_note", "create_note", own} <= {t.name for t in tools}
            for tool in tools:
                Draft202012Validator.check_schema(tool.input_schema)

    asyncio.run(session())
