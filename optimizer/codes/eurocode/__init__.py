"""The three European codes for FRP: each is EN 1990's loads, Eurocode 2, a national annex and its rules for FRP."""
