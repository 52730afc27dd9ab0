"""The summary of a batch: on screen, as JSON and as a workbook."""
