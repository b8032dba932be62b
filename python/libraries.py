"""Installs packages of conda-forge into a folder, with their licences in FOLDER/licences.

Usage: libraries.py FOLDER PACKAGE...
"""

import asyncio
import json
import shutil
import sys
from pathlib import Path

from rattler import VirtualPackage, install, solve


async def fetch(folder: Path, packages: list[str]) -> None:
    records = await solve(["conda-forge"], packages, virtual_packages=VirtualPackage.detect())
    await install(records, folder, show_progress=False)
    for entry in (folder / "conda-meta").glob("*.json"):
        package = json.loads(entry.read_text("utf-8"))
        licences = Path(package["extracted_package_dir"], "info", "licenses")
        if licences.is_dir():
            shutil.copytree(licences, folder / "licences" / package["name"], dirs_exist_ok=True)


if __name__ == "__main__":
    asyncio.run(fetch(Path(sys.argv[1]), sys.argv[2:]))
