"""Build the portable zip for Windows: Python, the libraries, their licences and the launchers.

    python tools/windows/build_zip.py [-o dist/Harfkhan-windows.zip]

It needs `micromamba` and the dev extra, and no Windows. Python and the Visual C++ runtime come
from conda-forge, and the libraries from the index that pip is set up for.
"""

import argparse
import io
import json
import re
import shutil
import subprocess
import sys
import zipfile
from importlib.metadata import Distribution, PackagePath, distributions
from pathlib import Path
from tempfile import TemporaryDirectory

from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

HERE = Path(__file__).parent
PROJECT = HERE.parents[1]
DEFAULT_ZIP = PROJECT / "dist" / "Harfkhan-windows.zip"
PYTHON = "3.12"
LIBRARIES = "site-packages"  # in a folder of another name, Streamlit takes itself for a checkout
WINDOWS = {"sys_platform": "win32", "os_name": "nt", "platform_system": "Windows"}
WINDOWS |= {"platform_machine": "AMD64", "python_version": PYTHON, "python_full_version": PYTHON}
# Python's own modules need these. They go beside them, so that nothing depends on the PATH.
PYTHONS_DLLS = ("ffi", "libbz2", "libcrypto", "libexpat", "liblzma", "libssl", "sqlite3", "zlib")
LEFT_OUT_OF_PYTHON = {"pip", "setuptools", "wheel", "packaging", "tk", "tzdata", "ca-certificates"}
UNUSED = {  # patterns, by folder
    ".": "**/__pycache__ **/*.a **/*.[ch] **/*.cc **/*.lib **/*.pxd **/*.pyx",
    "Lib": "ensurepip idlelib lib2to3 pydoc_data test tkinter turtle* venv",
    "DLLs": "_tkinter.pyd *test* xx* _wmi.pyd",  # `platform` needs no WMI, and Wine 8 crashes in it
    LIBRARIES: "bin etc share pydeck* */**/tests",
    f"{LIBRARIES}/onnxruntime": "transformers capi/onnxruntime.dll",  # the module has its own copy
    f"{LIBRARIES}/pyarrow": "include *acero* *dataset* *flight* *parquet* *s3* *substrait*",
    f"{LIBRARIES}/skimage/data": "*.png *.jpg",  # only the line finder's training needs them
    f"{LIBRARIES}/streamlit/static/static/js": "PlotlyChart.* DeckGlJsonChart.*",
}
ABOUT_LICENCES = """\
Each part, its version and its licence. The texts are in the folders beside this file.
A part may bring others, which its folder names. That of pillow_heif lists libraries under the GPL
and the LGPL, and where their source is: whoever passes this zip on must make that available too.
"""
MAIN = """import sys

from recognizer.cli import main

sys.exit(main())
"""


def run(*command: object) -> None:
    subprocess.run(list(map(str, command)), check=True)


def add_python(conda: Path, python: Path) -> None:
    """Fetch conda-forge's Python into `conda`, and copy to `python` what it needs to run."""
    channel = ("--override-channels", "--channel", "conda-forge", "--platform", "win-64")
    run("micromamba", "create", "--yes", "--quiet", "--prefix", conda, *channel, f"python={PYTHON}")
    for folder in ("Lib", "DLLs"):
        shutil.copytree(conda / folder, python / folder, ignore=lambda *_: ["site-packages"])
    for file in (conda / "python.exe", *conda.glob("*.dll")):  # with the Visual C++ runtime
        shutil.copy(file, python)
    for name in PYTHONS_DLLS:
        for file in conda.glob(f"Library/bin/{name}*.dll"):
            shutil.copy(file, python / "DLLs")
    # With this file, Python ignores any other Python of the computer, and its settings.
    search_path = python / f"python{PYTHON.replace('.', '')}._pth"
    search_path.write_text(f"Lib\nDLLs\n{LIBRARIES}\nimport site\n")


def install_for_windows(folder: Path, *wanted: object) -> None:
    """Install packages, with the dependencies that pip leaves out when it is not on Windows."""
    pip = [sys.executable, "-m", "pip", "install", "--quiet", "--no-compile", "--target", folder]
    pip += ["--platform", "win_amd64", "--python-version", PYTHON, "--only-binary", ":all:"]
    while wanted:
        run(*pip, *wanted)
        installed = list(distributions(path=[str(folder)]))
        names = {canonicalize_name(each.name) for each in installed}
        wanted = tuple(
            f"{needed.name}{needed.specifier}"
            for each in installed
            for needed in map(Requirement, each.requires or ())
            if canonicalize_name(needed.name) not in names
            and needed.marker
            and needed.marker.evaluate(WINDOWS | {"extra": ""})
        )


def trim(python: Path) -> None:
    for folder, patterns in UNUSED.items():
        for path in [found for each in patterns.split() for found in (python / folder).glob(each)]:
            shutil.rmtree(path) if path.is_dir() else path.unlink(missing_ok=True)


def add_launchers(conda: Path, top: Path) -> None:
    """The files to double-click, and harfkhan.exe, made as pip makes a command.

    A batch file as the command would trip over & and % in file names, and over Ctrl-C.
    """
    for file in (*HERE.glob("*.cmd"), *HERE.glob("*.txt")):
        encoding = "utf-8-sig" if file.suffix == ".txt" else "ascii"
        (top / file.name).write_text(file.read_text("utf-8"), encoding, newline="\r\n")
    distlib = next(conda.glob("**/pip/_vendor/distlib"))
    with zipfile.ZipFile(script := io.BytesIO(), "w") as archive:
        archive.writestr("__main__.py", MAIN)
    interpreter = b'#!<launcher_dir>\\"python\\python.exe"\r\n'
    launcher = (distlib / "t64.exe").read_bytes()
    (top / "harfkhan.exe").write_bytes(launcher + interpreter + script.getvalue())
    (top / "licences" / "distlib").mkdir(parents=True)
    shutil.copy(distlib / "LICENSE.txt", top / "licences" / "distlib")


def add_licences(conda: Path, top: Path) -> None:
    """A folder of licences for each part, and a list of all parts with their versions."""
    folder, parts = top / "licences", ["distlib (its launcher, in harfkhan.exe)\t\tPSF-2.0"]
    for record in conda.glob("conda-meta/*.json"):
        part = json.loads(record.read_text("utf-8"))
        texts = Path(part["extracted_package_dir"], "info", "licenses")
        if part["name"] not in LEFT_OUT_OF_PYTHON:
            parts.append(f"{part['name']}\t{part['version']}\t{part['license']}")
            if texts.is_dir():
                shutil.copytree(texts, folder / part["name"])
    libraries = list(distributions(path=[str(top / "python" / LIBRARIES)]))
    for library in libraries:
        parts.append(f"{library.name}\t{library.version}\t{licence_of(library)}")
        for file in licence_files(library):
            inner = [part for part in file.parts[1:] if part != "licenses"]
            (copy := folder.joinpath(library.name, *inner)).parent.mkdir(
                parents=True, exist_ok=True
            )
            shutil.copy(file.locate(), copy)
    for library in libraries:
        if not (folder / library.name).exists():  # Streamlit's wheel names its licence, no more
            if licence_of(library) != "Apache-2.0":
                sys.exit(f"{library.name} comes without the text of its licence")
            (folder / library.name).mkdir()
            shutil.copy(folder / "requests" / "LICENSE", folder / library.name)  # the bare text
    listed = "\n".join([ABOUT_LICENCES, *sorted(parts, key=str.lower), ""])
    (folder / "all.txt").write_text(listed, "utf-8", newline="\r\n")


def licence_of(library: Distribution) -> str:
    about = library.metadata
    classes = [each for each in about.get_all("Classifier", ()) if each.startswith("License")]
    classified = ", ".join(each.split(" :: ")[-1] for each in classes)
    return str(about.get("License-Expression") or classified or about.get("License")).split("\n")[0]


def licence_files(library: Distribution) -> list[PackagePath]:
    named = (f for f in library.files or () if re.search("(?i)licen[cs]e|copying|notice", str(f)))
    return [file for file in named if file.suffix != ".py" and Path(file.locate()).is_file()]


def pack(top: Path, output: Path) -> None:
    files = sorted(path for path in top.rglob("*") if path.is_file())
    output.parent.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(output, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in files:
            archive.write(file, file.relative_to(top.parent))
    unpacked = sum(file.stat().st_size for file in files)
    longest = max(len(str(file.relative_to(top.parent))) for file in files)
    print(f"{output}: {output.stat().st_size / 1e6:.0f} MB")
    print(f"unpacked: {unpacked / 1e6:.0f} MB in {len(files):,} files; longest path: {longest}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("-o", "--output", type=Path, default=DEFAULT_ZIP, metavar="FILE.zip")
    output = parser.parse_args().output
    if not shutil.which("micromamba"):
        sys.exit("this needs micromamba on the PATH, to fetch Python for Windows")
    with TemporaryDirectory() as scratch:
        conda, top = Path(scratch, "conda"), Path(scratch, "Harfkhan")
        add_python(conda, top / "python")
        run(sys.executable, "-m", "pip", "wheel", "--quiet", "--no-deps", "-w", scratch, PROJECT)
        install_for_windows(top / "python" / LIBRARIES, *Path(scratch).glob("*.whl"))
        trim(top / "python")
        add_launchers(conda, top)
        add_licences(conda, top)
        pack(top, output)


if __name__ == "__main__":
    main()
