"""The public functions and what they return. Each reads its inputs, runs a study and hands it to its reports."""
