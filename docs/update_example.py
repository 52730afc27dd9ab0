"""Writes results/example from a bare `frpopt run`, and docs/report.png from its report. Needs Chromium."""

import subprocess
import tempfile
from pathlib import Path

from PIL import Image

import optimizer

ROOT = Path(__file__).resolve().parents[1]
COLOURS = 128


def main() -> None:
    *_, report = optimizer.run().save(ROOT / "results" / "example")
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        picture = Path(scratch) / "report.png"
        command = [
            "chromium",
            "--headless",
            "--no-sandbox",
            "--disable-background-networking",
            "--hide-scrollbars",
        ]
        command += [f"--user-data-dir={scratch}", "--window-size=900,1020", f"--screenshot={picture}"]
        subprocess.run([*command, report.as_uri()], check=True, capture_output=True)
        with Image.open(picture) as whole:
            fewer = whole.convert("RGB").quantize(COLOURS, Image.Quantize.FASTOCTREE)
            fewer.save(ROOT / "docs" / "report.png", optimize=True)


if __name__ == "__main__":
    main()
