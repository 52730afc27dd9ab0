"""What the program says, kept as data and worded in one place, in the reader's units.

A warning, a reason or a fault is a `Message`: an id with named values. Make one with `say`, and give numbers in
the program's own units, which are N, mm and MPa:

    say("stirrups-too-far-apart", spacing=zone.spacing, start=zone.start, end=zone.end)

Its wording is one entry in any file of `wording/`. Each file has one subject, and no id is in two of them:

    stirrups-too-far-apart = "From {start:(m)} to {end:m}, the stirrups at {spacing:mm} are too far apart."

`message.text(US)` words it in US units, and `str(message)` in SI. Write the id in the call itself, so that a test
can hold every call to its wording. It may be `"a" if x else "b"`, or `f"mode-{mode}"` for a family of ids.

A value is a number, the user's own text, a `Quantity`, another message, None, or any iterable of these. Text is
never converted, so a figure with a unit is always a value, even if it is a constant.

    placeholder          value               in SI             in US units
    {name}               "B1", a message     B1                B1
    {ratio}              0.8125              0.8125
    {ratio:.2f}          0.8125              0.81              .2f has two decimals, .2 at most two, .3g three digits
    {cost:,.0f}          12345.6             12,346
    {spacing:mm}         254                 254 mm            10 in
    {x:m}                3048                3.048 m           10'-0"
    {x:m.2f}             3048                3.05 m            10'-0"
    {x:(m)}              3048                3.048             10'-0"
    {:mm}                                    mm                in
    {force:kN}           4448.2              4.448 kN          1 kip
    {share:%.0f}         0.125               12 %
    {demand}             Quantity(8, "kNm")  8 kNm             5.9 kip·ft; {demand:()} leaves out the unit
    {names}              ["a", "b", "c"]     a, b, c
    {names:and}                              a, b and c        likewise or, and the joiners ; + ×
    {names:quoted or}                        'a', 'b' or 'c'
    {gaps:mm and}        [0, 127]            0 and 127 mm      0 and 5 in
    {n} {n:ply|plies}    2, or a list of 2   2 plies
    {title:lower}        "Shear strength"    shear strength    `upper` raises the first letter
    <?; {note}?>         None, "", [], False                   the whole of <? ?> is left out; True prints nothing

The units are those of `units.SIZES`. Write a brace as `{{` or `}}`. `joined` strings pieces together, and `worded`
takes either a message or plain text, the two of which are a `Text`.
"""

from optimizer.messages.message import Message, Quantity, Text, from_json, joined, say, to_json, worded
from optimizer.messages.units import SI, US, Units

__all__ = [
    "SI",
    "US",
    "Message",
    "Quantity",
    "Text",
    "Units",
    "from_json",
    "joined",
    "say",
    "to_json",
    "worded",
]
