"""A real `kotaisu serve` and a real Chromium, for browser tests and benchmarks."""

import os
import shutil
import socket
import subprocess
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path
from urllib.parse import urlencode

from playwright.sync_api import Browser, Locator, Page, sync_playwright

from app.store import Analysis, Store, open_store

_STARTUP_SECONDS = 120
_IS_IDLE = """() => {
    const app = document.querySelector('[data-testid=stApp]');
    return app?.dataset.testScriptState === 'notRunning' && app.dataset.testConnectionState === 'CONNECTED'
        && !document.querySelector('[data-stale=true], [data-testid$=Skeleton]');
}"""


@dataclass(frozen=True)
class Server:
    url: str
    store: Store

    def address(
        self, slug: str = "", analysis: Analysis | None = None, lang: str = "ja", **query: str
    ) -> str:
        query = {**({"analysis": analysis.id} if analysis else {}), "lang": lang, **query}
        return f"{self.url}/{slug}?{urlencode(query)}"


@contextmanager
def serving(home: Path, **environment: str) -> Iterator[Server]:
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    command = [sys.executable, "-m", "app.cli", "serve", "--port", str(port)]
    home.mkdir(parents=True, exist_ok=True)
    with (home / "server.log").open("wb") as log:
        process = subprocess.Popen(
            command, env={**os.environ, **environment, "KOTAISU_HOME": str(home)}, stdout=log, stderr=log
        )
    try:
        _wait_for(port, process, home / "server.log")
        yield Server(f"http://127.0.0.1:{port}", open_store(home))
    finally:
        process.terminate()
        process.wait(30)


def _wait_for(port: int, process: subprocess.Popen[bytes], log: Path) -> None:
    deadline = time.monotonic() + _STARTUP_SECONDS
    while process.poll() is None and time.monotonic() < deadline:
        with socket.socket() as client:
            if client.connect_ex(("127.0.0.1", port)) == 0:
                return
        time.sleep(0.1)
    raise RuntimeError(f"The server did not start:\n{log.read_text(encoding='utf-8', errors='replace')}")


def find_chromium() -> str | None:
    names = ("chromium", "chromium-browser", "google-chrome", "chrome", "msedge")
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    if (executable := find_chromium()) is None:
        raise RuntimeError("No Chromium was found on PATH.")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=executable, args=["--disable-gpu", "--disable-quic"])


def settle(page: Page) -> None:
    """Waits until Streamlit has finished drawing, and has not begun again a moment later."""
    for _ in range(2):
        page.wait_for_timeout(200)
        page.wait_for_function(_IS_IDLE)


def choose(page: Page, box: Locator, option: str) -> None:
    """A list closes when the page scrolls or is redrawn, so both must be over before it is opened."""
    box.wait_for()
    settle(page)
    box.scroll_into_view_if_needed()
    settle(page)
    box.click()
    page.get_by_role("option", name=option).click()
