"""A real jump of the wall clock, which only a guest may make. Nothing is asked of the daemon."""
import pytest

from vm import pictures
from vm.rig import STILLS, Rig

SIZE = (640, 480)
CONF = b"""
[animation]
file = /still-0.gif
[display]
scale = integer
background = #204060
[playlist later]
item = /still-1.gif
when = 2040-01-01..2040-12-31
"""


@pytest.fixture(scope="module")
def machine():
    with Rig(["-device", "bochs-display,xres=640,yres=480"], load=["bochs"],
             files={"etc/flipbook.conf": CONF}) as rig:
        yield rig


def test_a_sleeping_daemon_follows_the_clock_forwards_and_back(vm):
    vm.start()
    for date, still in [("2040-06-01", 1), ("2030-06-01", 0)]:
        vm.expect(pictures.lay_out(STILLS[1 - still].frames[0], *SIZE))
        vm.expect_sleep()
        vm.run(f"date -s '{date} 12:00:00'")
        vm.expect(pictures.lay_out(STILLS[still].frames[0], *SIZE))
