"""The largest inputs that are accepted. Past these a file is refused before it is read whole."""

MAX_RECORDING_S = 4 * 3600
"""The longest stretch of audio held in memory at once. A longer file can be read in stretches."""

MAX_RECORDING_SAMPLES = MAX_RECORDING_S * 48_000
"""The same limit at high sample rates: two hours at 96 kHz, one at 192 kHz."""

MIN_RATE_HZ = 1_000
MAX_RATE_HZ = 384_000
MAX_CHANNELS = 64

MAX_TABLE_ROWS = 1_000_000
MAX_TABLE_COLUMNS = 1_000

MAX_TABLE_BYTES = 500_000_000
"""For a table, a label file or a TextGrid; a workbook counts as unpacked."""

MAX_MODEL_BYTES = 200_000_000
"""For a model file, unpacked."""

MAX_N_BEST = 50
"""Strings that one recording of connected speech can be heard as."""
