"""The tables of a recipe that shape training."""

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
    lao_flag: float = field(default=0.4, metadata={"range": (0, 1)})
    """How strongly `syllable` tells them "Lao" in use. From few speakers the flag learns their voices too."""
    running_passes: float = field(default=0.0, metadata={"range": (0, 1000)})
    """`passes` for the network that `syllable` trains on connected speech. With 0 it trains none."""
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
    synthetic_lao_tones: float = field(default=0.4, metadata={"range": (0, 0.9)})
    """The share of Lao tone training that is synthetic contours of the five Vientiane tones."""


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


@dataclass(frozen=True)
class EncoderConfig:
    """The pretrained encoder and its fine-tuning. One that starts from a model keeps that model's sizes."""

    pretrained: str = ""
    """A Whisper model, by its name on Hugging Face or as a folder. With "" it starts from a model."""
    blocks: int = field(default=8, metadata={"range": (1, 32)})
    """How many of Whisper's lower blocks are kept, at most."""
    pruning_error: float = field(default=0.085, metadata={"range": (0, 1)})
    """Each block drops hidden units while its output changes by less than this share. 0 keeps all."""
    head_width: int = field(default=320, metadata={"range": (8, 2048)})
    frozen_blocks: int = field(default=2, metadata={"range": (0, 32)})
    rank: int = field(default=32, metadata={"range": (1, 512)})
    """Of the change that the other blocks' matrices learn."""
    passes: float = field(default=4.0, metadata={"range": (0, 1000)})
    """How many times the corpus's length it hears, all newly distorted."""
    most_steps: int = field(default=100_000, metadata={"range": (1, 100_000_000)})
    step_s: float = field(default=15.0, metadata={"range": (1, 1000)})
    """The audio in one step."""
    learning_rate: float = field(default=0.001, metadata={"range": (0, 0.1)})
    lao_flag: float = field(default=0.4, metadata={"range": (0, 1)})
