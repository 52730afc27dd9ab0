"""Many members as one job: designed in parallel, kept as they finish, and priced together."""
