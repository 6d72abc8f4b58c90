import numpy as np
import pytest

from tonalasr.hmm.logs import log_softmax
from tonalasr.recognition.acoustic.mlp import Ensemble, Network, Trainer, learning_rate


def test_the_backward_pass_matches_finite_differences():
    rng = np.random.default_rng(0)
    network, inputs = Network.random([4, 6, 5, 3], rng), rng.normal(size=(1, 4))
    layers = network.activations(inputs)
    gradient = network.errors(layers, np.exp(log_softmax(layers[-1])) - np.eye(3, dtype=np.float32)[:1])[0][0]
    for unit in range(6):
        losses = []
        for step in (1e-3, -2e-3):
            network.parameters[1][unit] += step
            losses.append(-log_softmax(network.activations(inputs)[-1])[0, 0])
        network.parameters[1][unit] += 1e-3
        assert gradient[unit] == pytest.approx((losses[0] - losses[1]) / 2e-3, abs=2e-3)


def test_it_learns_xor_and_survives_half_precision():
    rng = np.random.default_rng(0)
    network, inputs = Network.random([2, 32, 32, 2], rng), rng.uniform(-1, 1, (400, 2))
    trainer, classes = Trainer(network, rng), (inputs.prod(axis=1) > 0).astype(int)
    for step in range(300):
        trainer.step(inputs, classes, learning_rate(step / 300, 0.02))
    stored = Ensemble.from_arrays(Ensemble([network]).arrays(), 2, 2)
    assert np.mean(stored.log_probabilities(inputs).argmax(axis=1) == classes) > 0.95
    with pytest.raises(ValueError, match="do not fit"):
        Ensemble.from_arrays(stored.arrays(), 3, 2)
