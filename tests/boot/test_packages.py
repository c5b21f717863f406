"""The packages, in a chroot."""
import shutil
import subprocess

import pytest

from images import Root
from paths import ROOT
from real_plymouth import plymouth_folder


@pytest.fixture
def root(images, tmp_path):
    yield Root(images.root.path, tmp_path / "root")
    shutil.rmtree(tmp_path / "root")


def test_lintian_finds_no_error():
    packages = list(ROOT.glob("build/*.deb"))
    assert len(packages) == 4
    subprocess.run(["lintian", "--allow-root", "--fail-on", "error", *packages], check=True)


def test_installing_enables_no_sign_and_purging_leaves_nothing(images, root):
    assert root.attempt("systemctl is-enabled flipbook.service flipbook.socket")[1].split() == [
        "disabled", "disabled"]
    added = images.listing_after_install - images.plain_listing
    assert "usr/bin/plymouth" in added
    assert [name for name in added if "freetype" in name] == []

    root.run("rm /etc/flipbook/*.d/test.conf && dpkg -i /srv/flipbook-plymouth.deb &&"
             "dpkg --purge flipbook flipbook-plymouth")
    assert root.initramfs_listing() == images.plain_listing
    assert root.run("find /etc /usr /var -name '*flipbook*'") == ""


def test_a_font_brings_freetype_along(root):
    font = "usr/share/fonts/truetype/dejavu/DejaVuSans.ttf"
    root.write({"etc/flipbook/splash.conf.d/font.conf": f"[overlay]\nfont = /{font}\n"})
    root.run("update-initramfs -u")
    listing = root.initramfs_listing()
    assert font in listing and any("libfreetype.so.6" in name for name in listing)


def test_beside_the_real_plymouth(images, root):
    for package in plymouth_folder().glob("*.deb"):
        shutil.copy(package, root.path / "tmp")
    root.run("dpkg --force-depends --no-triggers -i /tmp/*.deb")
    assert "stands down" in root.run("flipbook install-splash /srv/sign.gif")
    assert "conflict" in root.attempt("dpkg -i /srv/flipbook-plymouth.deb")[1]
    root.run(f"unmkinitramfs /boot/{root.initramfs.name} /image &&"
             "cmp /bin/plymouth /image/bin/plymouth && test -x /image/sbin/plymouthd")
