"""The encoder's training loop, and its checkpoint."""

import io
import math
import time
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import numpy as np
import torch
from torch import Tensor
from torch.nn import functional

from tonalasr.audio.endpoints import runs
from tonalasr.errors import ModelError
from tonalasr.features.filterbank import HOP_S
from tonalasr.parallel import thread_count
from tonalasr.progress import Progress
from tonalasr.recognition.acoustic.context import CONTEXT_STATES, PAUSE
from tonalasr.recognition.acoustic.encoder import Encoder
from tonalasr.recognition.acoustic.encoder_layers import TONE_OUTPUTS
from tonalasr.recognition.acoustic.mlp import learning_rate
from tonalasr.recognition.recipe import Recipe
from tonalasr.recognition.training.encoder.examples import EncoderExample, ExampleMaker
from tonalasr.recognition.training.encoder.network import SOUND_OF_STATE, EncoderNetwork, tensors_of
from tonalasr.recognition.training.networks import log_shares
from tonalasr.storage import write_atomically

_PARTS = 4  # of a step on a CPU. Each thread takes the next, so a busy core holds none of the others up
_PAUSE_WEIGHT = 0.4
_TONE_WEIGHT, _USUAL_RHYME_FRAMES = 1.3, 20
_BLOCK_VECTOR_RATE = 0.3  # of the learning rate, for the biases and gains of Whisper's blocks
_AVERAGED_STEPS = 150
_SAVE_EVERY_S = 120.0


def device_name() -> str:
    return "cuda" if torch.cuda.is_available() else "mps" if torch.backends.mps.is_available() else "cpu"


def _tone_weights(tones: np.ndarray) -> np.ndarray:
    """A long rhyme counts for more than a short one, but not in proportion."""
    weights = np.zeros(len(tones), np.float32)
    for first, last in runs(tones >= 0):
        weights[first:last] = _TONE_WEIGHT * (_USUAL_RHYME_FRAMES / (last - first)) ** 0.5
    return weights


def _loss(outputs: Tensor, examples: Sequence[EncoderExample]) -> Tensor:
    """Summed over frames: the cross-entropy of the state, of its sound, and of the tone."""
    columns = {
        "states": np.concatenate([e.states for e in examples], dtype=np.int64),
        "tones": np.concatenate([e.tones for e in examples], dtype=np.int64).clip(0),
        "weights": np.concatenate([_tone_weights(e.tones) for e in examples]),
        "sounds": SOUND_OF_STATE.astype(np.int64),
    }
    states, tones, tone_weights, sounds = tensors_of(columns, str(outputs.device)).values()
    logs, rows = outputs[:, :CONTEXT_STATES].log_softmax(1), torch.arange(len(states), device=states.device)
    of_sound = logs.masked_fill(sounds != sounds[states, None], -1e4).logsumexp(1)
    gains = 0.6 * logs[rows, states] + 0.6 * of_sound + 0.02 * logs.mean(1)
    own = outputs[:, CONTEXT_STATES:].view(len(rows), -1, TONE_OUTPUTS)[rows, tones // TONE_OUTPUTS]
    tone_losses = functional.cross_entropy(own, tones % TONE_OUTPUTS, reduction="none", label_smoothing=0.03)
    return tone_weights @ tone_losses - torch.where(states == PAUSE, _PAUSE_WEIGHT, 1.0) @ gains


def _divided(examples: Sequence[EncoderExample], count: int) -> list[list[EncoderExample]]:
    """Into parts of about the same length."""
    parts: list[list[EncoderExample]] = [[] for _ in range(min(count, len(examples)))]
    for example in sorted(examples, key=lambda e: -len(e.states)):
        min(parts, key=lambda part: sum(len(e.states) for e in part)).append(example)
    return parts


def read_checkpoint(path: Path | None, run: str) -> dict[str, Any] | None:
    """What an interrupted training left, if anything. Raises `ModelError` if it is not that of `run`."""
    if path is None or not path.exists():
        return None
    try:
        saved = torch.load(path, map_location="cpu", weights_only=True)
        is_ours = saved["run"] == run
    except Exception as error:  # of the file system, the zip or the unpickler
        raise ModelError(f"{path}: not a checkpoint that can be read; remove it to start anew") from error
    if not is_ours:
        raise ModelError(f"{path}: a checkpoint of other clips or another recipe; remove it to start anew")
    return saved


class FineTuning:
    """AdamW, and a running average of the weights, which is what the model gets."""

    def __init__(
        self, weights: Mapping[str, np.ndarray], recipe: Recipe, steps: int, peak_rate: float
    ) -> None:
        self._first_weights, self._recipe, self._steps, self._peak_rate = weights, recipe, steps, peak_rate
        self.network = EncoderNetwork(weights, recipe.encoder, recipe.seed, device_name())
        learnt = self.network.learnt
        head = [tensor for name, tensor in learnt.items() if name.startswith("head.")]
        blocks = [tensor for name, tensor in learnt.items() if not name.startswith("head.")]
        groups = [
            {"params": head, "weight_decay": 0.05, "share": 1.0},
            {"params": [t for t in blocks if t.ndim == 2], "weight_decay": 0.01, "share": 1.0},
            {"params": [t for t in blocks if t.ndim == 1], "weight_decay": 0.0, "share": _BLOCK_VECTOR_RATE},
        ]
        self._optimiser = torch.optim.AdamW(groups, betas=(0.9, 0.98), fused=self.network.device != "mps")
        self.average = {name: tensor.detach().clone() for name, tensor in learnt.items()}
        self.done, self._counts = 0, torch.zeros(CONTEXT_STATES, dtype=torch.float64)
        self.loss = math.nan
        """Of the last step, for a frame."""

    def save(self, path: Path, run: str) -> None:
        state = {"run": run, "done": self.done, "counts": self._counts, "average": self.average}
        state |= {"weights": tensors_of(self._first_weights, "cpu"), "learnt": self.network.learnt}
        torch.save(state | {"optimiser": self._optimiser.state_dict()}, buffer := io.BytesIO())
        write_atomically(path, buffer.getvalue())

    def restore(self, saved: Mapping[str, Any]) -> None:
        self.done, self._counts = saved["done"], saved["counts"]
        self._optimiser.load_state_dict(saved["optimiser"])
        for name, tensor in self.network.learnt.items():
            tensor.data.copy_(saved["learnt"][name].data)
            self.average[name].copy_(saved["average"][name])

    def _gradients(self, number: int, part: Sequence[EncoderExample]) -> tuple[float, Sequence[Tensor]]:
        seed = np.random.default_rng([self._recipe.seed, self.done, number]).integers(2**62)
        dice = torch.Generator(self.network.device).manual_seed(int(seed))
        loss = (
            _loss(self.network.logits([e.inputs for e in part], dice), part)
            * HOP_S
            / self._recipe.encoder.step_s
        )
        return loss.item(), torch.autograd.grad(loss, list(self.network.learnt.values()))

    def _update(self, results: Sequence[tuple[float, Sequence[Tensor]]]) -> None:
        learnt, self.loss = self.network.learnt, sum(loss for loss, _ in results)
        if not math.isfinite(self.loss):
            raise ModelError("the encoder's training diverged; lower encoder.learning_rate")
        for tensor, first, *others in zip(learnt.values(), *(own for _, own in results), strict=True):
            tensor.grad = sum(others, first)
        torch.nn.utils.clip_grad_norm_(learnt.values(), 1.0, foreach=self.network.device != "mps")
        for group in self._optimiser.param_groups:
            group["lr"] = group["share"] * learning_rate((self.done + 0.5) / self._steps, self._peak_rate)
        self._optimiser.step()
        self.done += 1
        for name, tensor in learnt.items():
            self.average[name].lerp_(tensor.detach(), max(1 / _AVERAGED_STEPS, 8 / (self.done + 7)))

    def run(self, maker: ExampleMaker, progress: Progress, save: Callable[[], None] | None) -> None:
        """The steps that are left. It calls `save` after the first, and then now and then."""
        frames, due = round(self._recipe.encoder.step_s / HOP_S), time.monotonic()
        count = _PARTS if self.network.device == "cpu" else 1
        with ThreadPoolExecutor(max(thread_count(), 1 + (count == 1)), initializer=_prepare_thread) as pool:
            coming = pool.submit(maker.batch, self.done, frames)
            while self.done < self._steps:
                progress("Training the encoder", self.done, self._steps)
                parts = _divided(examples := coming.result(), count)
                results = pool.map(self._gradients, range(count), parts)
                coming = pool.submit(maker.batch, self.done + 1, frames)
                self._update(list(results))
                states = np.concatenate([example.states for example in examples])
                self._counts += torch.from_numpy(np.bincount(states, minlength=CONTEXT_STATES))
                if save and time.monotonic() > due:
                    save()
                    due = time.monotonic() + _SAVE_EVERY_S
        progress("Training the encoder", self._steps, self._steps)

    def encoder(self, start: Encoder | None) -> Encoder:
        counts = self._counts.numpy() * np.where(np.arange(CONTEXT_STATES) == PAUSE, _PAUSE_WEIGHT, 1)
        priors = log_shares(counts, start.arrays["log_priors"] if start else None)
        return Encoder.of_weights(self.network.weights(self.average), priors, self._recipe.encoder.lao_flag)


def _prepare_thread() -> None:
    torch.set_num_threads(1)
    torch.set_flush_denormal(True)
