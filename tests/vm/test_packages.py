"""A test is skipped if the archive lacks its kernel, and fails if the archive cannot be read."""
import pytest

from vm import kernel, packages


@pytest.mark.parametrize("find", [lambda: kernel.find_default_image("amd64"),
                                  lambda: kernel.find_version("6.12", "amd64")],
                         ids=["default kernel", "6.12"])
@pytest.mark.parametrize("has_list", [True, False], ids=["empty list", "no list"])
def test_only_a_list_that_was_read_can_cause_a_skip(tmp_path, monkeypatch, find, has_list):
    if has_list:
        (tmp_path / "Packages").touch()
    (tmp_path / "sources.list").write_text(f"deb [trusted=yes] file:{tmp_path} ./\n")
    (tmp_path / "apt.conf").write_text(f'Dir::Etc "{tmp_path}";\n')
    for name in "apt.conf.d", "sources.list.d", "preferences.d":
        (tmp_path / name).mkdir()
    monkeypatch.setenv("APT_CONFIG", str(tmp_path / "apt.conf"))
    monkeypatch.setattr(kernel, "archive", packages.Archive)
    with pytest.raises(packages.Unavailable if has_list else RuntimeError, match="apt offers no"):
        find()
