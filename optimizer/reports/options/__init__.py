"""Option studies and budgets as workbooks, pages, JSON and text."""
