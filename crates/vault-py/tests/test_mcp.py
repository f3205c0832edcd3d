"""The server, as the protocol's official client sees it."""

import asyncio
from pathlib import Path

import pytest
from mcp import Client, StdioServerParameters
from mcp.client.stdio import stdio_client

from support import COMMAND


@pytest.mark.parametrize(("mode", "revision"), [("legacy", "2025-11-25"), ("auto", "2026-07-28")])
def test_the_official_client_lists_and_calls(tmp_path: Path, mode: str, revision: str) -> None:
    (tmp_path / "a.md").write_text("Fired at cone 6.\n")
    server = StdioServerParameters(command=str(COMMAND), args=["mcp", "--vault", str(tmp_path)])

    async def talk() -> None:
        async with Client(stdio_client(server), mode=mode) as client:
            assert client.protocol_version == revision
            assert "read_note" in [tool.name for tool in (await client.list_tools()).tools]
            read = await client.call_tool("read_note", {"file": "a"})
            assert read.structured_content["body"] == "Fired at cone 6.\n"
            assert (await client.call_tool("read_note", {"file": "b"})).is_error

    asyncio.run(talk())
