"""The thesis's questions, as files for `tonalasr experiment`."""
