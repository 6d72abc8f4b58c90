import librosa
import numpy as np

import tonalasr
from tonalasr.audio.synthesis import synthesize
from tonalasr.features.log_mel import log_mels, mel_power


def test_the_bands_are_whispers_but_for_the_level():
    samples = synthesize(tonalasr.pronounce("สาม"), "th").samples
    power = librosa.feature.melspectrogram(y=samples, sr=16000, n_fft=400, hop_length=160, n_mels=80).T
    np.testing.assert_allclose(mel_power(samples), power, rtol=1e-2, atol=1e-7 * power.max())
    np.testing.assert_allclose(log_mels(mel_power(samples)), log_mels(mel_power(1e-3 * samples)), atol=1e-3)
