"""Conversion factors are those of NIST SP 811."""

import json
import math
import pickle
from pathlib import PurePosixPath

import numpy as np
import pytest

from optimizer.messages import US, Quantity, from_json, joined, message, say, to_json
from optimizer.model.errors import InputError, reason_of


@pytest.fixture
def wording(monkeypatch):
    entries = {"gap": "a gap of {gap:mm}"}
    monkeypatch.setattr(message, "wordings", lambda: entries)
    return entries


@pytest.mark.parametrize(
    ("text", "value", "si", "us"),
    [
        ("{v}", "Wrap 300 mm {x}", "Wrap 300 mm {x}", None),
        ("{v}", PurePosixPath("a/b.toml"), "a/b.toml", None),
        ("{v} {v:.2f} {v:.5} {v:.1g}", 0.8125, "0.8125 0.81 0.8125 0.8", None),
        ("{v} {v:,} {v:,.2f}", 1234567, "1234567 1,234,567 1,234,567.00", None),
        ("{v:mm} in {:mm}", np.array([[254.0]]), "254 mm in mm", "10 in in in"),
        ("{v:(m)} {v:m.2f} {v:(m.1)}", 3048, "3.048 3.05 m 3", "10'-0\" 10'-0\" 10'-0\""),
        ("{v:kN}", 1e6, "1000 kN", "224.8 kip"),
        ("{v:kNm}", -200e6, "-200 kNm", "-147.5 kip·ft"),
        ("{v:MPa.1f}", 34.4738, "34.5 MPa", "5 ksi"),
        ("{v:kN/m}", 10, "10 kN/m", "0.6852 kip/ft"),
        ("{v:kN/m³}", 25e-6, "25 kN/m³", "159.1 lb/ft³"),
        ("{v:%} {v:%.0f} {v:‰}", 0.126, "12.6 % 13 % 126 ‰", None),
        ("{v:° or}", [45, 90], "45 or 90°", None),
        ("{v:kN}", math.inf, "unlimited", None),
        ("{v}", Quantity(1.16897, ""), "1.169", None),
        ("{v:()} {v}", Quantity(100, "USD/m2"), "100 100 USD/m2", "9.29 9.29 USD/ft²"),
        ("{v}; {v:and}; {v:quoted or}", iter("abc"), "a, b, c; a, b and c; 'a', 'b' or 'c'", None),
        ("{v:mm ×}", np.array([101.6, 1.27]), "101.6 × 1.27 mm", "4 × 0.05 in"),
        ("{v} {v:ply|plies}", 1, "1 ply", None),
        ("{v:it is|they are} {v:and}", {"b", "a"}, "they are a and b", None),
        ("{v:lower}", "Shear", "shear", None),
        ("{v:lower}", "FRP", "FRP", None),
        ("{v:upper}.", say("gap", gap=127), "A gap of 127 mm.", "A gap of 5 in."),
        ("a<?, {v}?>.", "", "a.", None),
        ("a<?, {v}?>.", 0, "a, 0.", None),
        ("a<?{v}, recalled?> {{b}}", np.True_, "a, recalled {b}", None),
        ("a<?{v}, recalled?>", False, "a", None),
    ],
)
def test_a_placeholder(wording, text, value, si, us):
    wording["sample"] = text
    said = say("sample", v=value)

    assert (str(said), said.text(US)) == (si, us or si)


def test_pieces_are_joined_and_still_follow_the_units(wording):
    assert joined(["B1", "", None, say("gap", gap=127)], ": ").text(US) == "B1: a gap of 5 in"
    assert joined(["a", "", "b"]) == "a, b"


def test_a_message_is_plain_data():
    inner = joined(["B1", say("gap", gap=np.float64(127))])
    said = say("sample", b=[inner, Quantity(math.inf, "kN"), None], a=np.int64(2), id=True)

    assert from_json(json.loads(json.dumps(to_json(said), allow_nan=False))) == said
    assert len({said, pickle.loads(pickle.dumps(said))}) == 1
    assert said.value("a") == 2


def test_an_input_error_keeps_its_messages_and_reads_as_text(wording):
    error = InputError("a", say("gap", gap=127))
    copy = pickle.loads(pickle.dumps(error.in_units(US)))

    assert error.faults == ("a", "a gap of 127 mm")
    assert (str(copy), copy.messages) == ("a\na gap of 5 in", error.messages)
    assert reason_of(ValueError(error.messages[1])) == error.messages[1]
    assert reason_of(ValueError("b")) == "b"
