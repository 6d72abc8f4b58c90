"""The scripts behind the bundled models and every figure. Run them from the checkout, with `python -m`."""
