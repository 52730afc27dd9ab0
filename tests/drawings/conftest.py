"""Checked designs that between them have every kind of part. They need not pass, as only their drawing is tested."""

import tomllib
from functools import cache
from pathlib import Path

import pytest

import optimizer
from optimizer.messages import Units
from optimizer.reports import drawings
from optimizer.reports.member.kinds import kind_of

MEMBERS = Path(__file__).with_name("members")


class Drawn:
    def __init__(self, name):
        self.result = optimizer.check(MEMBERS / f"{name}.toml")
        self.findings = self.result._findings
        self.scenario = self.findings.scenario
        self.unit = 25.4 if self.scenario.units == "us" else 1.0
        [self.contents] = kind_of(self.scenario).sheets(self.findings, Units.named(self.scenario.units))
        files = drawings.files([self.contents])
        self.html, self.dxf = files["drawing.html"].decode(), files["drawing.dxf"].decode()


@pytest.fixture(scope="session")
def draw():
    return cache(Drawn)


@pytest.fixture(params=sorted(path.stem for path in MEMBERS.glob("*.toml")))
def drawn(request, draw):
    return draw(request.param)


@pytest.fixture
def girder():
    """The keys of a scenario whose design passes."""
    return tomllib.loads((MEMBERS / "girder.toml").read_text("utf-8"))
