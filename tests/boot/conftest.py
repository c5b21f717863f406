import contextlib
import os
import shutil

import pytest

from base_root import STABLE, system_root
from images import Images
from packages import current_packages


@pytest.fixture(scope="session")
def as_root():
    if os.geteuid() != 0:
        pytest.skip("Debian's roots are built with chroot, which needs root")


@pytest.fixture(scope="session")
def copy_of(as_root, tmp_path_factory):
    """Gives the Images of a copy of a root, for the length of a `with`."""
    @contextlib.contextmanager
    def copy(root):
        folder = tmp_path_factory.mktemp("images")
        try:
            yield Images(root, folder)
        finally:
            shutil.rmtree(folder)
    return copy


@pytest.fixture(scope="session")
def bare(copy_of):
    """Debian without flipbook."""
    with copy_of(system_root(STABLE)) as images:
        images.prepare_system()
        yield images


@pytest.fixture(scope="session")
def images(copy_of, bare):
    """Debian with the flipbook package and a splash."""
    with copy_of(bare.root.path) as images:
        images.root.install(current_packages(STABLE).flipbook)
        images.set_up_splash()
        yield images
