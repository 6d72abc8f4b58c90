"""The choices in training the baselines."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class TemplateConfig:
    """The templates of `dtw`."""

    most: int = field(default=12, metadata={"range": (1, 1000)})
    """For each label. More examples than this are clustered, and each cluster's mean is kept."""
    frames: int = field(default=20, metadata={"range": (2, 64)})
    """Every example is brought to this length."""
    warp: float = field(default=0.13, metadata={"range": (0, 0.3)})
    """Each example also counts with its frequencies this share higher, and as much lower."""
    duration_weight: float = field(default=0.2, metadata={"range": (0, 10)})
    """The cost of a difference of 1 in log duration, where a frame's distance is about 1."""


@dataclass(frozen=True)
class CodebookConfig:
    """The codebook and the discrete HMMs of `vq`."""

    size: int = field(default=256, metadata={"range": (2, 4096)})
    """A small corpus gets fewer codewords."""
    states: int = field(default=8, metadata={"range": (1, 100)})
    iterations: int = field(default=5, metadata={"range": (0, 1000)})
    smoothing: float = field(default=100.0, metadata={"range": (0, 10_000)})
    """Frames' worth of probability that each state lends to the neighbours of its codewords."""
