"""`flipbook ask`, and systemd's requests for a password."""
import shutil
import termios

import pytest

from paths import FLIPBOOK
from splash_sandbox import TIMEOUT, finish, running_splash
from waiting import wait_for

needs_systemd = pytest.mark.skipif(not shutil.which("systemd-ask-password"),
                                   reason="systemd-ask-password is not installed")


@pytest.fixture
def splash(tmp_path):
    with running_splash(tmp_path) as sandbox:
        yield sandbox


def ask_systemd(splash, *arguments):
    return splash.start("systemd-ask-password", "--no-tty", *arguments)


def test_ask_draws_bullets_and_tells_nobody_else(splash):
    settings = termios.tcgetattr(splash.terminal)
    bare = splash.screen()
    watcher = splash.start(FLIPBOOK, "--splash", "watch")
    asker = splash.start(FLIPBOOK, "--splash", "ask", "Key \x1b[2J:")
    splash.expect("Key \\x1b[2J: ")
    empty = splash.wait_for_screen(unlike=bare)

    splash.type("hunter2")
    assert splash.expect("*******") == ""
    splash.wait_for_screen(unlike=empty)
    status = splash.status()
    splash.type("\r")
    assert finish(asker)[0] == "hunter2"
    splash.wait_for_screen(like=bare)
    assert termios.tcgetattr(splash.terminal) == settings

    watcher.terminate()
    assert "hunter" not in f"{status} {finish(watcher, None)} {splash.log()}"


def test_a_prompt_lights_a_dark_screen(splash):
    """The console shares that screen, so it could not show the prompt either."""
    def is_lit():
        return splash.status()["outputs"][0]["lit"]

    bare = splash.screen()
    splash.run(FLIPBOOK, "--splash", "set", "power.on=never")
    wait_for(lambda: not is_lit(), "a dark screen", TIMEOUT)
    asker = splash.start(FLIPBOOK, "--splash", "ask", "Key:")
    splash.expect("Key:")
    wait_for(is_lit, "a lit screen", TIMEOUT)
    splash.wait_for_screen(unlike=bare)
    splash.type("a\r")
    assert finish(asker)[0] == "a"
    wait_for(lambda: not is_lit(), "a dark screen again", TIMEOUT)


def test_ask_ends_on_a_cancel_or_with_its_client(splash):
    bare = splash.screen()
    asker = splash.start(FLIPBOOK, "--splash", "ask", "First:")
    splash.expect("First:")
    splash.type("abc\x03")
    assert "cancelled" in finish(asker, 1)[1]

    asker = splash.start(FLIPBOOK, "--splash", "ask", "Second:")
    splash.wait_for_screen(unlike=bare)
    asker.kill()
    splash.wait_for_screen(like=bare)


@needs_systemd
def test_requests_are_answered_in_turn(splash):
    first = ask_systemd(splash, "Disk #1; a = b:")
    splash.expect("Disk #1; a = b:")
    second = ask_systemd(splash, "--echo=yes", "Name:")
    splash.type("sécret\r")
    assert finish(first)[0] == "sécret\n"
    assert "cret" not in splash.expect("Name:")
    splash.type("bob")
    splash.expect("bob")
    splash.type("\x03")
    assert "cancel" in finish(second, 1)[1]


@needs_systemd
@pytest.mark.parametrize("end", ["terminate", "kill"])
def test_a_request_is_withdrawn_with_its_requester(splash, end):
    bare = splash.screen()
    asker = ask_systemd(splash, "Key:")
    splash.wait_for_screen(unlike=bare)
    getattr(asker, end)()
    asker.wait()
    splash.wait_for_screen(like=bare)


def test_requests_that_cannot_be_answered_are_passed_over(splash):
    for name, fields in (("expired", "Socket=/run/x\nNotAfter=1"), ("unaddressed", ""),
                         ("overlong", "Socket=/" + "x" * 200), ("last", "Socket=/run/x")):
        splash.write(f"/run/systemd/ask-password/ask.{name}", f"[Ask]\nMessage={name}\n{fields}\n")
    assert splash.expect("last").strip() == ""


@needs_systemd
def test_a_request_outlives_a_splash_and_finds_the_next(splash):
    asker = ask_systemd(splash, "Key:")
    splash.expect("Key:")
    splash.run(FLIPBOOK, "--splash", "quit")
    splash.daemon.wait()
    assert not splash.succeeds("test", "-e", "/run/plymouth/pid")

    splash.start_splash()
    splash.expect("Key:")
    splash.type("late\r")
    assert finish(asker)[0] == "late\n"
