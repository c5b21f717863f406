"""What the tests add to a guest's root: shells to reach it by, and services that hold its boot."""
from vm.guest import SHELL

START_INITRAMFS_SHELL = f"""#!/bin/sh
    if grep -q test.initramfs-shell /proc/cmdline && [ "$1" != prereqs ]; then
        ({SHELL.decode().replace("ttyS1", "ttyS2")}) &
    fi"""

FILES = {
    "usr/local/bin/test-shell": SHELL.decode(),
    # From early in the boot until the very end.
    "etc/systemd/system/test-shell.service": """
        [Unit]
        DefaultDependencies=no
        IgnoreOnIsolate=yes
        [Service]
        ExecStart=/bin/bash /usr/local/bin/test-shell
        [Install]
        WantedBy=sysinit.target emergency.target""",
    # Where dropbear starts its own.
    "etc/initramfs-tools/scripts/init-premount/test-shell": START_INITRAMFS_SHELL,
    "etc/systemd/system/late-volume.service": """
        [Unit]
        DefaultDependencies=no
        After=systemd-udevd.service flipbook-splash.service
        Before=sysinit.target
        [Service]
        Type=oneshot
        RemainAfterExit=yes
        ExecStart=udevadm wait /dev/vdc
        ExecStart=/lib/systemd/systemd-cryptsetup attach late /dev/vdc - luks,timeout=0""",
    "etc/systemd/system/slow-shutdown.service": """
        [Service]
        RemainAfterExit=yes
        ExecStop=sh -c 'until test -e /run/shut-down; do sleep 0.5; done'
        TimeoutStopSec=infinity""",
    # An emulated machine on a busy host needs longer than a real one.
    "etc/systemd/system.conf.d/slow.conf": """
        [Manager]
        DefaultTimeoutStartSec=10min
        DefaultDeviceTimeoutSec=10min""",
    # So that each passphrase that is typed also tests the keymap.
    "etc/default/keyboard": "XKBMODEL=pc105\nXKBLAYOUT=de\n",
    "etc/fstab": "LABEL=root / ext4 defaults 0 0\n",
    "etc/hostname": "guest\n",
}

DESKTOP_FILES = {
    # test.login=NAME chooses the display manager for this boot.
    "etc/systemd/system-generators/test-login": """#!/bin/sh
        name=$(sed -n 's/.*test.login=\\([^ ]*\\).*/\\1/p' /proc/cmdline)
        [ -n "$name" ] || exit 0
        ln -s "/usr/lib/systemd/system/${name%3}.service" "$2/display-manager.service" """,
    # Its own background is black, like the console's.
    "etc/lightdm/lightdm-gtk-greeter.conf": "[greeter]\nbackground = #775533\n",
    "etc/systemd/system/weston.service": """
        [Unit]
        After=plymouth-quit-wait.service
        [Service]
        User=root
        PAMName=login
        TTYPath=/dev/tty7
        StandardInput=tty
        StandardOutput=journal
        ExecStartPre=chvt 7
        ExecStart=weston --backend=drm --renderer=pixman --idle-time=0""",
}
