"""Packs the installed package into a wheel again, which needs neither a checkout nor Maven."""

import base64
import csv
import hashlib
import io
from importlib.metadata import PackageNotFoundError, distribution
from pathlib import Path
from zipfile import ZIP_DEFLATED, ZipFile, ZipInfo

PACKAGE = Path(__file__).parent
TAG = "py3-none-any"


def write_wheel(folder: Path) -> Path:
    """Returns the new file, whose build tag is a hash of its content.

    MLflow reuses an environment whose requirements have the same text, so two builds of one
    version must differ in their names.
    """
    try:
        installed = distribution("coupledml")
    except PackageNotFoundError:
        raise RuntimeError(
            "coupledml was not installed by pip, so its wheel cannot be logged with the model. "
            "Install it, or give pip_requirements."
        ) from None
    name = f"coupledml-{installed.version}"
    info = f"{name}.dist-info"
    files = {
        f"coupledml/{path.relative_to(PACKAGE).as_posix()}": path.read_bytes()
        for path in sorted(PACKAGE.rglob("*"))
        if path.is_file() and path.suffix != ".pyc"
    }
    # The installer's own files stay out: direct_url.json tells where the package came from.
    for file in ("METADATA", "entry_points.txt", "licenses/LICENSE", "licenses/NOTICE"):
        if (text := installed.read_text(file)) is not None:
            files[f"{info}/{file}"] = text.encode()
    # A build tag must start with a digit.
    build = "0" + hashlib.sha256(_record(files).encode()).hexdigest()[:12]
    files[f"{info}/WHEEL"] = (
        "Wheel-Version: 1.0\nGenerator: coupledml\nRoot-Is-Purelib: true\n"
        f"Tag: {TAG}\nBuild: {build}\n"
    ).encode()
    files[f"{info}/RECORD"] = f"{_record(files)}{info}/RECORD,,\n".encode()

    wheel = folder / f"{name}-{build}-{TAG}.whl"
    with ZipFile(wheel, "w") as archive:
        for path, content in files.items():
            entry = ZipInfo(path)
            entry.external_attr = 0o100644 << 16
            archive.writestr(entry, content, ZIP_DEFLATED)
    return wheel


def _record(files: dict[str, bytes]) -> str:
    """Each file's path, hash and size, as the wheel format lists them."""
    text = io.StringIO()
    rows = csv.writer(text, lineterminator="\n")
    for path, content in files.items():
        digest = base64.urlsafe_b64encode(hashlib.sha256(content).digest()).rstrip(b"=")
        rows.writerow([path, f"sha256={digest.decode()}", len(content)])
    return text.getvalue()
