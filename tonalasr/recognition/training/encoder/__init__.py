"""The `encoder` recipe. Only `network`, `whisper` and `fine_tuning` import PyTorch."""
