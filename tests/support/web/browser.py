"""A marker at a real browser, and a server that can be restarted behind a relay that can fail."""

import random
import socket
import threading
import time
from contextlib import ExitStack, suppress

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from tests.support.web.reviewing import serving

_KEYS = {"Enter": ("Enter", 13), "ArrowRight": ("ArrowRight", 39)}


class Tab:
    """Like a person, it looks at the screen before each key. `rush` does not."""

    def __init__(self, page):
        self.page = page

    def look(self):
        self.page.wait_for_selector("body.ready", state="attached")
        return self

    def press(self, *keys):
        for key in keys:
            self.look().page.keyboard.press(key)

    def keys(self, *keys):
        """For keys that decide nothing."""
        for key in keys:
            self.page.keyboard.press(key)

    def type(self, text):
        self.page.keyboard.type(text)

    def enter(self, text):
        self.look().type(text)
        self.keys("Enter")

    def click(self, name, count=1):
        self.look().page.get_by_role("button", name=name).first.click(click_count=count)

    def send_key(self, key, code, number, **more):
        """As the system gives it to the browser, for a layout or a time that Playwright cannot choose."""
        session = self.page.context.new_cdp_session(self.page)
        event = {"key": key, "code": code, "windowsVirtualKeyCode": number, **more}
        session.send("Input.dispatchKeyEvent", {"type": "keyDown", **event})
        session.send("Input.dispatchKeyEvent", {"type": "keyUp", **event})

    def rush(self, *keys):
        """Keys a twentieth of a second apart, however slow this machine is in delivering them."""
        self.look()
        start = time.time()
        for index, key in enumerate(keys):
            code, number = _KEYS.get(key, (f"Digit{key}", ord(key[0])))
            self.send_key(key, code, number, timestamp=start + index / 20)

    def __getitem__(self, selector):
        return self.page.locator(selector)

    def field(self, label):
        return self.page.get_by_label(label, exact=True)

    def says(self, selector, text):
        expect(self[selector].first).to_contain_text(text)

    def saved(self, text="Saved"):
        self.says("#said", text)
        expect(self["body.saving"]).to_have_count(0)

    def is_too_wide(self):
        frames = "[...document.querySelectorAll('html, main, dialog')]"
        return self.page.evaluate(f"{frames}.some((each) => each.scrollWidth > each.clientWidth)")

    def faults(self):
        """What axe-core finds to be serious, and any scrolling sideways."""
        found = Axe().run(self.page).response["violations"]
        serious = [each for each in found if each["impact"] in ("serious", "critical")]
        named = [f"{each['id']}: {node['html'][:150]}" for each in serious for node in each["nodes"]]
        return named + ["it scrolls sideways"] * self.is_too_wide()


class Relay:
    """Passes loopback connections on to a server. While `is_cut` it drops them all.

    While `is_losing_receipts`, a change reaches the server but its answer is lost.
    Each piece, in either direction, is held up for as much as `lag` seconds.
    """

    def __init__(self):
        self.is_cut = self.is_losing_receipts = False
        self.lag, self._chance = 0, random.Random(0)
        self.lost, self.server_port, self._open = 0, 0, set()
        self._listener = socket.create_server(("127.0.0.1", 0))
        self.port = self._listener.getsockname()[1]
        threading.Thread(target=self._accept, daemon=True).start()

    def cut(self):
        self.is_cut = True
        _drop(*self._open)

    def mend(self):
        self.is_cut = self.is_losing_receipts = False

    def close(self):
        self.cut()
        _drop(self._listener)

    def _accept(self):
        with suppress(OSError):
            while True:
                threading.Thread(target=self._join, args=self._listener.accept()[:1], daemon=True).start()

    def _join(self, near):
        if self.is_cut or not self.server_port:
            return near.close()
        with suppress(OSError), near, socket.create_connection(("127.0.0.1", self.server_port)) as far:
            self._open.add(near)
            is_change = [False]
            threading.Thread(target=self._answer, args=(far, near, is_change), daemon=True).start()
            while (data := near.recv(65536)) and not self.is_cut:
                if data.startswith((b"GET ", b"POST ")):
                    is_change[0] = data.startswith(b"POST ")
                time.sleep(self.lag * self._chance.random())
                far.sendall(data)
            _drop(near, far)
        return self._open.discard(near)

    def _answer(self, far, near, is_change):
        with suppress(OSError):
            while data := far.recv(65536):
                if is_change[0] and self.is_losing_receipts:
                    self.lost += 1
                    break
                time.sleep(self.lag * self._chance.random())
                near.sendall(data)
        _drop(near, far)


def _drop(*sockets):
    for each in sockets:
        with suppress(OSError):
            each.shutdown(socket.SHUT_RDWR)
        each.close()


class Server:
    """`make_site()` is called at each start, so nothing that was in memory outlives a stop."""

    def __init__(self, make_site):
        self.relay, self._make_site, self._running = Relay(), make_site, ExitStack()

    def start(self):
        self.site = self._make_site()
        self.relay.server_port = self._running.enter_context(serving(self.site))

    def stop(self):
        self.relay.server_port = 0
        self._running.close()
