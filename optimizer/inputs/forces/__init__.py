"""Forces from an analysis made elsewhere: a plain table, or the export of an analysis program."""
