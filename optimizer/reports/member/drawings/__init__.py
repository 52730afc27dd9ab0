"""The member and its FRP, drawn in elevation and in section."""
