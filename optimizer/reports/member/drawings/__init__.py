"""The member and its FRP, drawn at any scale. The report and the contractor's sheets both use these shapes."""
