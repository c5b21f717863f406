"""
Hundreds of hotplugs, with memory and descriptors watched. Too slow for every run:

    ./dev test -s tests/vm/soak_hotplug.py
"""
import itertools
import os

from vm.test_hotplug import FIRST, LARGE, SECOND, two_headed_rig

MONITOR_CHANGES = int(os.environ.get("FLIPBOOK_SOAK_HOTPLUGS", 600))
CHANGES_PER_CARD = 20
WARM_UP = 60
SIZES = [(640, 480), (800, 600), None, (1024, 768), None]


def measure(vm):
    vm.hold_frame(0)
    vm.expect_sleep()
    proc = f"/proc/{vm.pid}"
    figures = vm.run(f"awk '/RssAnon/ {{print $2}}' {proc}/status; ls {proc}/fd | wc -l; "
                     f"wc -l <{proc}/maps; wc -l </sys/kernel/debug/dri/0/framebuffer")
    vm.flipbook("resume")
    return dict(zip(["anonymous KiB", "descriptors", "mappings", "lines of framebuffers"],
                    map(int, figures.split())))


def churn(vm, changes):
    driver = "/sys/bus/virtio/drivers/virtio_gpu"
    for number, size in zip(range(1, changes + 1), itertools.cycle(SIZES)):
        vm.resize(*SECOND, *(size or (0, 0)))
        vm.wait_for_outputs(("drm", *LARGE), *([("drm", *size)] if size else []))
        if number % CHANGES_PER_CARD == 0:
            vm.run(f"echo virtio0 >{driver}/unbind")
            vm.wait_for_outputs()
            vm.run(f"echo virtio0 >{driver}/bind")
            vm.wait_for_outputs(("drm", *LARGE))
    vm.expect_playing(LARGE, FIRST)


def test_memory_and_descriptors_stay_flat():
    with two_headed_rig() as rig, rig.for_one_test() as vm:
        vm.run("mount -t debugfs debug /sys/kernel/debug")
        vm.start()
        churn(vm, WARM_UP)
        before = measure(vm)
        churn(vm, MONITOR_CHANGES)
        after = measure(vm)
    print(f"{MONITOR_CHANGES} monitor changes, {MONITOR_CHANGES // CHANGES_PER_CARD} card removals")
    for name in before:
        print(f"{name}: {before[name]} -> {after[name]}")
    assert after.pop("anonymous KiB") <= before.pop("anonymous KiB") + 128
    assert after == before
