"""The reports of `run`, `check` and `assess`.

`terminal`, `page`, `workbook` and `results_json` each list what their output holds, in order. The content is made in
`answer`, `first_page`, `chapters`, `drawings` and `working`. What differs between kinds of member is in `kinds`, and
nowhere else.
"""
