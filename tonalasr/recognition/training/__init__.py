"""Training and adaptation: the training set, augmentation, the flat start and every trainer."""
