"""File formats, whatever their subject: text and Excel files as cells, and cells as tables."""
