"""The classic baselines: `dtw` (templates) and `vq` (a codebook with discrete HMMs)."""
