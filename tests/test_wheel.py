import subprocess
import sys
import zipfile

from tests.browser.driver import ROOT, serve
from tests.classroom import User


def files(folder):
    found = (path for path in folder.rglob("*.*") if "__pycache__" not in path.parts)
    return {path.relative_to(folder) for path in found if path.name != ".DS_Store"}


def test_the_wheel_holds_the_whole_app(tmp_path):
    build = [
        sys.executable,
        "-m",
        "hatchling",
        "build",
        "--target=wheel",
        f"--directory={tmp_path}",
    ]
    subprocess.run(build, cwd=ROOT, check=True)
    zipfile.ZipFile(next(tmp_path.glob("*.whl"))).extractall(site := tmp_path / "site")
    (entry_points,) = site.glob("*.dist-info/entry_points.txt")
    assert "wavecore = wavecore.cli:main" in entry_points.read_text()
    for folder in ("wavecore", "assets", "pages", ".streamlit"):
        packed = site / "wavecore" if folder == "wavecore" else site / "wavecore" / "_app" / folder
        assert files(ROOT / folder) <= files(packed)
    with serve(cwd=tmp_path, env={"PYTHONPATH": str(site)}) as server, User(server.url) as user:
        user.visit("report")
        assert "Energy" in user.seen["report"]
        user.unfold()
        for page, words in (
            ("lessons", "recession"),
            ("simulation_lab", "Nielsen"),
        ):
            user.visit(page)
            assert words in user.seen[page]
