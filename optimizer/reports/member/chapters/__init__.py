"""One subject to a module, each with its part of the page and its sheet of the workbook."""
