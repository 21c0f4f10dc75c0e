"""start.py, with the real pip on a folder of made-up wheels in place of a package index."""

import os
import subprocess
import sys
import zipfile

import pytest
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import start


def publish(index, name, version):
    with zipfile.ZipFile(index / f"{name}-{version}-py3-none-any.whl", "w") as wheel:
        about = f"{name}-{version}.dist-info"
        wheel.writestr(
            f"{about}/METADATA", f"Metadata-Version: 2.1\nName: {name}\nVersion: {version}"
        )
        wheel.writestr(f"{about}/WHEEL", "Wheel-Version: 1.0\nRoot-Is-Purelib: true")
        wheel.writestr(f"{about}/RECORD", "")


@pytest.fixture
def index(tmp_path, monkeypatch):
    """The project pins madeup 2.0, which is published as source only. pip installs to ./site."""
    for name in [name for name in os.environ if name.startswith("PIP_")]:
        monkeypatch.delenv(name)
    (index := tmp_path / "index").mkdir()
    options = {"CONFIG_FILE": os.devnull, "NO_INDEX": "1", "FIND_LINKS": index.as_uri()}
    for name, value in (options | {"TARGET": str(tmp_path / "site")}).items():
        monkeypatch.setenv(f"PIP_{name}", value)
    for name, value in {"ROOT": tmp_path, "VENV": tmp_path, "PYTHON": sys.executable}.items():
        monkeypatch.setattr(start, name, value)
    monkeypatch.setattr(start, "make_environment", lambda: pytest.fail("It made a new .venv."))
    (tmp_path / "requirements.txt").write_text("madeup==2.0")
    (tmp_path / "pyproject.toml").write_text('[project]\ndependencies = ["madeup>=1"]')
    (index / "madeup-2.0.tar.gz").write_text("Building this would fail.")
    return index


def test_a_pin_without_a_wheel_falls_back_to_the_ranges_once(index, capsys):
    publish(index, "pip", "1.0")
    publish(index, "madeup", "1.5")
    start.install("requirements.txt")
    start.install("requirements.txt")
    assert (index.parent / "site" / "madeup-1.5.dist-info").is_dir()
    assert capsys.readouterr().out.count("not built for this computer") == 1


def test_the_connection_is_blamed_only_if_the_index_offers_nothing(index):
    with pytest.raises(SystemExit, match="index did not answer"):
        start.install("requirements.txt")
    publish(index, "pip", "1.0")
    with pytest.raises(SystemExit, match="not built for Python") as stop:
        start.install("requirements.txt")
    assert "connection" not in str(stop.value)
    assert not list(index.parent.glob("*.installed"))


def test_an_environment_of_the_wrong_python_is_made_again(index, monkeypatch):
    versions = [("3.99", "win-arm64")]
    monkeypatch.setattr(start, "_installed_python", lambda: versions[-1])
    monkeypatch.setattr(start, "make_environment", lambda: versions.append(start._this_python()))
    monkeypatch.setattr(start, "lacks_wheels", lambda *_: "None" if len(versions) == 1 else "")
    start.install("requirements.txt")
    assert len(versions) == 2 and (index.parent / "requirements.txt.installed").exists()


@pytest.mark.parametrize(
    ("complaint", "cause"),
    [
        ("OSError: [Errno 28] No space left on device", "disk is full"),
        ("[SSL: CERTIFICATE_VERIFY_FAILED]\nNo matching distribution found", "certificate"),
        ("ProxyError('Cannot connect to proxy.')\nNo matching distribution found", "proxy"),
        ("HINT: this system does not have Windows Long Path support enabled", "too long"),
        ("OSError: [WinError 5] Access is denied", "in use or cannot be written"),
        ("THESE PACKAGES DO NOT MATCH THE HASHES", "pip's message is above"),
    ],
)
def test_a_failure_shows_the_message_of_pip_and_its_cause(monkeypatch, complaint, cause):
    monkeypatch.setattr(start, "pip_install", lambda *words: "" if "pip" in words else complaint)
    with pytest.raises(SystemExit) as stop:
        start.lacks_wheels("madeup")
    said, _, advice = str(stop.value).partition("\n\n")
    assert said == complaint and cause in advice


@pytest.mark.parametrize(
    ("version", "platform", "advice"),
    [
        ("3.15", "macosx-10.15-universal2", "uv run --python 3.13 start.py"),
        ("3.13", "win-arm64", "also runs on ARM"),
        ("3.13", "win32", "Windows installer (64-bit)"),
        ("3.13", "macosx-10.13-universal2", "macOS 12 or later"),
    ],
)
def test_the_advice_never_names_the_python_that_just_failed(version, platform, advice):
    assert advice in start.which_python(version, platform)


def test_an_old_python_is_told_what_to_get():
    code = "import sys, start; sys.version_info = (3, 9); start.main([])"
    done = subprocess.run([sys.executable, "-c", code], cwd=start.ROOT, capture_output=True)
    assert done.returncode == 1 and b"3.11 or later" in done.stderr


def test_each_library_has_a_pin_within_its_range():
    lines = (start.ROOT / start.PINS).read_text(encoding="utf-8").splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    pins = {canonicalize_name(name): version for name, version in pins.items()}
    ranges = {canonicalize_name(x.name): x.specifier for x in map(Requirement, start.ranges())}
    assert pins.keys() == ranges.keys()
    assert [name for name, version in pins.items() if version not in ranges[name]] == []
