"""The encoder in PyTorch. Whisper's matrices stay fixed, and each learns a change of low rank (LoRA)."""

from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np
import torch
from scipy.linalg import block_diag
from torch import Tensor
from torch.nn import functional

from tonalasr.language import LANGUAGES, TONES
from tonalasr.recognition.acoustic.context import PLAIN
from tonalasr.recognition.acoustic.encoder_layers import (
    HEAD_WIDTH,
    EncoderInput,
    count_blocks,
    logits,
    packed,
)
from tonalasr.recognition.acoustic.onnx_graph import OnnxGraph, quantised
from tonalasr.recognition.acoustic.units import IMPOSTOR, STATES_PER_UNIT, VOWEL_STATES
from tonalasr.recognition.config import EncoderConfig
from tonalasr.recognition.training.prosody import LIKE_TONES

_DROPOUT = 0.1
_CHANGE_SCALE = 0.5


class _EightBitProduct(torch.autograd.Function):
    """By a fixed matrix, both ways. On a CPU that takes half the time, and is how the model will run."""

    @staticmethod
    def forward(context: Any, values: Tensor, sessions: Sequence[Any]) -> Tensor:
        context.sessions = sessions
        return _product(sessions[0], values.detach())

    @staticmethod
    def backward(context: Any, *gradients: Tensor) -> tuple[Tensor, None]:
        return _product(context.sessions[1], gradients[0]), None


def _product(session: Any, values: Tensor) -> Tensor:
    lengths = values.norm(dim=1, keepdim=True).clamp_min(1e-20)  # so that no row is lost in the rounding
    return torch.from_numpy(session.run(None, {"values": (values / lengths).numpy()})[0]).mul_(lengths)


def _session(matrix: np.ndarray) -> Any:
    graph = OnnxGraph()
    output = graph.apply("DynamicQuantizeMatMul", "values", *map(graph.constant, quantised(matrix)))
    return graph.session({"values": "float32"}, output, keep_memory=False)


def _shared_parts() -> np.ndarray:
    """(parts, OUTPUTS) what outputs have in common, so that a rare one learns from its like.

    States share their sound, quality and length. Each Lao tone shares the Thai tone of like shape.
    """
    sound, is_vowel = PLAIN // STATES_PER_UNIT, PLAIN < VOWEL_STATES
    quality = sound // 2 * STATES_PER_UNIT + PLAIN % STATES_PER_UNIT
    groups = PLAIN, SOUND_OF_STATE, np.where(is_vowel, quality, -1), np.where(is_vowel, sound % 2, -1)
    states = np.vstack([np.arange(group.max() + 1)[:, None] == group for group in groups])
    tones = [
        [own == (LIKE_TONES[t] if code == "lo" else t) for code in LANGUAGES for own in TONES[code]]
        for t in TONES["th"]
    ]
    return block_diag(states, tones).astype(np.float32)


SOUND_OF_STATE = PLAIN // STATES_PER_UNIT + (PLAIN == IMPOSTOR)
"""(CONTEXT_STATES,) the unit of each, then silence and impostor."""


class TorchOperations:
    """`encoder_layers.Operations` on stretches of `lengths` frames. Without `dice` nothing drops out."""

    def __init__(
        self,
        tensors: Mapping[str, Tensor],
        lengths: Sequence[int],
        dice: torch.Generator | None = None,
        sessions: Mapping[str, Sequence[Any]] | None = None,
    ) -> None:
        self._tensors, self._dice, self._sessions = tensors, dice, sessions or {}
        self._steps = [length // 2 for length in lengths]

    def weights(self, name: str) -> Tensor:
        return self._tensors[name]

    def linear(self, name: str, values: Tensor) -> Tensor:
        weight, bias = self._tensors[f"{name}.weight"], self._tensors[f"{name}.bias"]
        if name in self._sessions:
            result = _EightBitProduct.apply(values, self._sessions[name]).add_(bias)
        else:
            result = torch.addmm(bias, values, weight)
        if f"{name}.down" in self._tensors:
            result.addmm_(
                values @ self._tensors[f"{name}.down"], self._tensors[f"{name}.up"], alpha=_CHANGE_SCALE
            )
        return result

    def norm(self, name: str, values: Tensor) -> Tensor:
        gain, bias = self._tensors[f"{name}.gain"], self._tensors[f"{name}.bias"]
        return functional.layer_norm(values, gain.shape, gain, bias)

    def gelu(self, values: Tensor) -> Tensor:
        return functional.gelu(values)

    def dropout(self, values: Tensor) -> Tensor:
        if self._dice is None:
            return values
        kept = torch.rand(values.shape, generator=self._dice, device=values.device) > _DROPOUT
        return values * (kept / (1 - _DROPOUT))

    def add(self, first: Tensor, second: Tensor) -> Tensor:
        return first + second

    def beside(self, first: Tensor, second: Tensor) -> Tensor:
        return torch.cat([first, second], 1)

    def attention(self, queries_keys_values: Tensor) -> Tensor:
        mixed = []
        for own in queries_keys_values.split(self._steps):
            parts = own.view(1, len(own), 3, -1, HEAD_WIDTH).permute(2, 0, 3, 1, 4)
            heads = functional.scaled_dot_product_attention(*parts)
            mixed.append(heads[0].transpose(0, 1).reshape(len(own), -1))
        return torch.cat(mixed)

    def spliced(self, values: Tensor, rows: Tensor) -> Tensor:
        return values.index_select(0, rows.reshape(-1)).view(len(rows), -1)

    def halved(self, values: Tensor) -> Tensor:
        return values.view(2 * len(values), -1)


def tensors_of(arrays: Mapping[str, np.ndarray], device: str) -> dict[str, Tensor]:
    return {name: torch.tensor(np.ascontiguousarray(array), device=device) for name, array in arrays.items()}


class EncoderNetwork:
    """`learnt` holds what training changes."""

    def __init__(
        self,
        weights: Mapping[str, np.ndarray],
        config: EncoderConfig,
        seed: int,
        device: str,
        *,
        eight_bits: bool = True,
    ) -> None:
        arrays, rng, self.device = dict(weights), np.random.default_rng(seed), device
        self._blocks, self._sessions = count_blocks(weights), {}
        trained = tuple(
            f"block{k}." for k in range(min(config.frozen_blocks, self._blocks - 1), self._blocks)
        )
        for name, matrix in weights.items():
            if name.startswith("block") and (layer := name.removesuffix(".weight")) != name:
                if name.startswith(trained):
                    down = rng.normal(0, len(matrix) ** -0.5, (len(matrix), config.rank))
                    arrays[f"{layer}.down"] = down.astype(np.float32)
                    arrays[f"{layer}.up"] = np.zeros((config.rank, matrix.shape[1]), np.float32)
                if eight_bits and device == "cpu":
                    self._sessions[layer] = [
                        _session(m) for m in (matrix, matrix.T)[: 1 + name.startswith(trained)]
                    ]
        arrays["head.out.up"] = _shared_parts() / _CHANGE_SCALE
        arrays["head.out.down"] = np.zeros(
            (len(weights["head.out.weight"]), len(arrays["head.out.up"])), np.float32
        )
        self._tensors = tensors_of(arrays, device)
        self.learnt = {
            name: tensor.requires_grad_()
            for name, tensor in self._tensors.items()
            if (name.startswith("head.") and name != "head.out.up")
            or (name.startswith(trained) and not name.endswith(".weight"))
        }

    def logits(self, stretches: Sequence[EncoderInput], dice: torch.Generator | None = None) -> Tensor:
        operations = TorchOperations(
            self._tensors, [len(own.mels) for own in stretches], dice, self._sessions
        )
        return logits(operations, self._blocks, tensors_of(packed(stretches), self.device))

    def weights(self, learnt: Mapping[str, Tensor]) -> dict[str, np.ndarray]:
        """As `encoder_layers` names them, with these values of `learnt` folded in."""
        arrays = {
            name: tensor.detach().cpu().numpy() for name, tensor in (self._tensors | dict(learnt)).items()
        }
        for layer in [name.removesuffix(".down") for name in arrays if name.endswith(".down")]:
            change = _CHANGE_SCALE * arrays.pop(f"{layer}.down") @ arrays.pop(f"{layer}.up")
            arrays[f"{layer}.weight"] = arrays[f"{layer}.weight"] + change
        return arrays
