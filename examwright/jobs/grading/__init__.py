"""The commands that change marks: `grade`, `regrade`, `assign`, `override`, `settle` and `undo`."""
