"""Messages that end by themselves, or are for one screen."""
from harness import write_gif
from waiting import wait_for


def test_a_message_for_one_screen_and_for_a_while(start, tmp_path):
    daemon = start(write_gif(tmp_path / "a.gif", frames=1), display="virtual:320x200,320x200")

    def pictures():
        return [daemon.screenshot(f"virtual-{number}").tobytes() for number in (1, 2)]

    def messages():
        return [output["message"] for output in daemon.status()["outputs"]]

    plain = pictures()[0]
    daemon.run("message", "--output", "virtual-2", "Closed on Monday")
    first, lasting = pictures()
    assert first == plain != lasting and messages() == [None, "Closed on Monday"]

    daemon.run("message", "Table 5", "--for", "1h")
    first, second = pictures()
    assert first == second and second not in (plain, lasting)
    assert daemon.status()["message"] == "Table 5"

    daemon.run("message", "Table 6", "--for", "300ms")
    wait_for(lambda: pictures() == [plain, lasting], "the message to end")
    assert "needs a text" in daemon.run("message", "--for", "1s", status=1).stderr
    assert "--for" in daemon.run("message", "x", "--for", "soon", status=1).stderr
    daemon.run("message")
    assert pictures() == [plain, plain] and messages() == [None, None]
