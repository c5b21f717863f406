"""The codec as a library: installed, and built for other machines."""
import os
import shutil
import subprocess

import pytest

import gifs
from paths import BUILD, RELEASE, ROOT


def output(*command, **options):
    return subprocess.check_output(command, **options).decode()


@pytest.fixture(scope="module")
def installed(tmp_path_factory):
    root = tmp_path_factory.mktemp("installed")
    output("meson", "install", "-C", RELEASE, "--no-rebuild", "--destdir", root)
    return root


def test_only_the_public_functions_are_exported(installed):
    [library] = installed.rglob("libflipbook-gif.so")
    [header] = installed.rglob("flipbook/gif.h")
    assert "[libflipbook-gif.so.0]" in output("readelf", "-d", library)
    functions = [line.split()[2].split("@")[0]
                 for line in output("nm", "-D", "--defined-only", library).splitlines()
                 if line.split()[1] != "A"]
    assert "fgif_file_parse" in functions
    assert all(f"{name}(" in header.read_text() for name in functions)


def test_the_example_builds_against_the_installed_library(installed, tmp_path):
    [description] = installed.rglob("flipbook-gif.pc")
    flags = output("pkg-config", "--cflags", "--libs", "flipbook-gif", env={
        **os.environ, "PKG_CONFIG_PATH": description.parent, "PKG_CONFIG_SYSROOT_DIR": installed})
    output("cc", "-std=c11", "-pedantic", "-Wall", "-Wextra", "-Werror", "-o", tmp_path / "example",
           ROOT / "codec/examples/list-frames.c", *flags.split())
    data = gifs.gif(gifs.image(gifs.RED), gifs.control(50), gifs.image(gifs.BLUE, (0, 0, 2, 1)))
    shown = output(tmp_path / "example", input=data,
                   env={"LD_LIBRARY_PATH": description.parent.parent})
    assert shown == "100 ms, 4x4 changed, ffff0000\n50 ms, 2x1 changed, ff0000ff\n"


@pytest.mark.parametrize("machine, emulator, kernels", [
    ("aarch64", "qemu-aarch64", "NEON"),
    ("powerpc", "qemu-ppc", "portable"),  # 32 bits, big-endian
])
def test_other_machines_give_the_same_bytes(machine, emulator, kernels, tmp_path):
    compiler = f"{machine}-linux-gnu-gcc"
    if not shutil.which(compiler) or not shutil.which(emulator):
        pytest.skip(f"needs {compiler} and {emulator}")
    tests = ROOT / "tests/unit/codec"
    output(compiler, "-std=c11", "-O2", "-static", "-D_GNU_SOURCE", "-Wall", "-Wconversion",
           "-Werror", f"-I{ROOT}", f"-I{ROOT}/codec/include", "-o", tmp_path / "digest",
           *ROOT.glob("codec/*.c"), *ROOT.glob("codec/kernels/*.c"), tests / "digest.c",
           tests / "properties.c", ROOT / "font/bitmap.c")
    paths = []
    for number, data in enumerate(gifs.assortment(150)):
        paths.append(tmp_path / f"{number}.gif")
        paths[-1].write_bytes(data[:len(data) * 3 // 4] if number % 10 == 9 else data)

    foreign = output(emulator, tmp_path / "digest", *paths).splitlines()
    native = output(BUILD / "tests/unit/codec/digest", *paths).splitlines()
    assert foreign[0] == kernels
    assert foreign[1:] == native[1:] and len(native) > 5 * len(paths)
