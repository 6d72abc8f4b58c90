"""The choices in training a recogniser with neural emissions."""

from dataclasses import dataclass, field


@dataclass(frozen=True)
class NetworkConfig:
    """The networks that score the HMMs' states."""

    networks: int = field(default=2, metadata={"range": (1, 16)})
    """Trained apart, each on its own core, and averaged."""
    layers: int = field(default=3, metadata={"range": (1, 8)})
    width: int = field(default=512, metadata={"range": (8, 2048)})
    passes: float = field(default=3.5, metadata={"range": (0, 1000)})
    """How often each network goes through the distorted examples."""
    dropout: float = field(default=0.1, metadata={"range": (0, 0.8)})
    learning_rate: float = field(default=0.002, metadata={"range": (0, 0.1)})
    realign: bool = True
    """Whether, in `syllable`, a small first network corrects the Gaussian HMMs' alignments."""
    pitch_input: bool = True
    style_input: bool = True
    """Whether the networks are told the language, and that a syllable was said alone."""
    running_passes: float = field(default=0.0, metadata={"range": (0, 1000)})
    """`passes` for the network that `syllable` trains on running speech. With 0 it trains none."""
    running_width: int = field(default=384, metadata={"range": (8, 2048)})


@dataclass(frozen=True)
class AugmentationConfig:
    """How far training speech is distorted. 0 turns a distortion off, and 1 is its usual strength."""

    copies: float = field(default=40.0, metadata={"range": (1, 1000)})
    """Distorted examples for each recording in the corpus."""
    most_examples: int = field(default=120_000, metadata={"range": (10, 10_000_000)})
    """The limit that bounds time and memory: an example takes about 10 kB."""
    warp: float = field(default=1.0, metadata={"range": (0, 3)})
    """Other vocal tracts."""
    channel: float = field(default=1.0, metadata={"range": (0, 3)})
    """Other microphones and rooms."""
    noisy_share: float = field(default=0.25, metadata={"range": (0, 1)})
    """The share of examples in loud noise, under 20 dB SNR."""
    resynthesis: bool = True
    """Other pitches and tempos."""
