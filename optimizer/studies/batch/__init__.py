"""Many members in one run: designed in parallel, stored as they finish, and priced as one order."""
