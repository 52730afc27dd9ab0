"""Results as the reader gets them: on screen, as HTML, as Excel and as JSON. Reports compute no engineering.

`render` holds the one model of a document and its renderers. `design`, `costs`, `figures`, `records` and
`title_block` hold what several reports show. Every other package is the report of one command or study.
"""
