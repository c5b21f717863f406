"""A small initramfs of programs, their libraries, and modules."""
import lzma
import shutil
import subprocess
import tempfile
from pathlib import Path

from vm.packages import output_of


def put(root, name, content):
    path = root / str(name).lstrip("/")
    path.parent.mkdir(parents=True, exist_ok=True)
    if isinstance(content, bytes):
        path.write_bytes(content)
        path.chmod(0o755)
    elif Path(content).is_dir():
        shutil.copytree(content, path, dirs_exist_ok=True)
    else:
        shutil.copy(content, path)


def put_modules(root, kernel, names):
    for module in kernel.module_files(names):
        # Unpacked here, since the emulated guest would be slow at it.
        opener = lzma.open if module.suffix == ".xz" else open
        with opener(module, "rb") as stream:
            put(root, f"lib/modules/{kernel.release}/{module.name.removesuffix('.xz')}",
                stream.read())
    output_of("depmod", "-b", root, kernel.release, stderr=subprocess.DEVNULL)


def build_initramfs(target, board, kernel, modules, programs, files):
    """
    BusyBox, the modules, and each program in /bin with its libraries. `files` maps paths in the
    guest to bytes, or to a file or folder to copy.
    """
    with tempfile.TemporaryDirectory() as work:
        root = Path(work)
        for program in [board.program("busybox"), *programs]:
            put(root, f"bin/{Path(program).name}", program)
            for name, library in board.libraries_of(program).items():
                put(root, name, library)
        put_modules(root, kernel, modules)
        for name, content in files.items():
            put(root, name, content)
        root.chmod(0o755)
        names = "\n".join([".", *(str(path.relative_to(root)) for path in sorted(root.rglob("*")))])
        output_of("cpio", "--quiet", "-o", "-H", "newc", "-R", "0:0", "-O", Path(target).resolve(),
                  cwd=root, input=names)
